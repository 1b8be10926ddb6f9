// node:http and not fetch, which would take several times the CPU from the cores that the server shares.
import { Agent, request, type IncomingMessage } from "node:http";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";

export type Body = string | Uint8Array | Readable;

export interface Client {
  /** Each gives the answer's text, and throws unless its status is 2xx. */
  get(path: string): Promise<string>;
  post(path: string, body: Body, contentType?: string): Promise<string>;
}

// Shorter than a server's own patience, so that no request is sent on a connection that is being closed.
const agent = new Agent({ keepAlive: true, timeout: 3000 });

export function httpClient(url: string, headers: Record<string, string> = {}): Client {
  async function send(method: string, path: string, body?: Body, own = {}): Promise<string> {
    const response = await new Promise<IncomingMessage | undefined>((resolve, reject) => {
      const sent = request(url + path, { method, agent, headers: { ...headers, ...own } }, resolve);
      // While this process was busy making data, the server may have closed an idle connection.
      sent.on("error", (error) =>
        sent.reusedSocket && !(body instanceof Readable) ? resolve(undefined) : reject(error),
      );
      if (body instanceof Readable) body.on("error", reject).pipe(sent);
      else sent.end(body);
    });
    if (!response) return send(method, path, body, own);
    const answer = await text(response);
    if (Number(response.statusCode) < 300) return answer;
    throw new Error(`${method} ${path} answered ${response.statusCode}: ${answer.slice(0, 500)}`);
  }
  return {
    get: (path) => send("GET", path),
    post: (path, body, type = "application/json") => send("POST", path, body, { "content-type": type }),
  };
}
