// The WebSocket's door: who may connect, and how it closes.
import { STATUS_CODES, type IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocket, WebSocketServer } from "ws";
import { listenForAccessChanges } from "@/lib/access/access-changes";
import type { ServerContext } from "@/lib/core/context";
import { AppError, isAppError, toAppError } from "@/lib/core/errors";
import { tooLarge } from "@/lib/core/limits";
import { TraceFeed } from "@/lib/live/trace-feed";
import { authenticate } from "./authenticate";
import { serveConnection, type Admission } from "./live-connection";
import { ApiRequest } from "./request";
import { standardError, STATUS } from "./responses";

const GOING_AWAY = 1001;
const MESSAGE_TOO_BIG = 1009;

export interface LiveSocket {
  upgrade(
    request: IncomingMessage,
    socket: Duplex,
    handshake: { head: Buffer; address: string },
  ): Promise<void>;
  close(): void;
}

/** The handshake is not subject to CORS, so any site could otherwise open it with a member's cookie. */
function checkOrigin({ origin, host, authorization }: IncomingMessage["headers"], publicUrl: string): void {
  if (
    origin === undefined
      ? /^Bearer +\S+$/i.test(authorization ?? "")
      : [publicUrl, `http://${host}`].includes(origin)
  )
    return;
  throw origin === undefined
    ? new AppError("UNAUTHORIZED", "Send an API key in the header Authorization: Bearer KEY.")
    : new AppError("FORBIDDEN", "Only this server's own pages may open the socket from a browser.");
}

export function refuseUpgrade(socket: Duplex, error: AppError): void {
  const { body, contentType } = standardError(error);
  const head = [
    `HTTP/1.1 ${STATUS[error.code]} ${STATUS_CODES[STATUS[error.code]]}`,
    "Connection: close",
    `Content-Type: ${contentType}`,
    `Content-Length: ${Buffer.byteLength(body as string)}`,
    ...(error.retryAfterSeconds === undefined ? [] : [`Retry-After: ${error.retryAfterSeconds}`]),
  ];
  socket.end(`${head.join("\r\n")}\r\n\r\n${body as string}`, () => socket.destroy());
}

export async function startLiveSocket(server: ServerContext): Promise<LiveSocket> {
  const feed = await TraceFeed.start(server);
  /** The library closes at an oversized message without a word of why. */
  class ExplainingSocket extends WebSocket {
    override close(code?: number, reason?: string | Buffer): void {
      const isTooBig = code === MESSAGE_TOO_BIG;
      super.close(code, isTooBig ? tooLarge("The message", server.limits, "itemBytes").message : reason);
    }
  }
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: server.limits.itemBytes,
    WebSocket: ExplainingSocket,
  });
  const clients = new Set<{ actorId: string; recheck(): void }>();
  await listenForAccessChanges(server.db, (actorId) => {
    for (const client of clients) if ((actorId ?? client.actorId) === client.actorId) client.recheck();
  });

  async function admit(incoming: IncomingMessage): Promise<Admission> {
    checkOrigin(incoming.headers, server.publicUrl);
    const { authorization, cookie } = incoming.headers;
    const headers = new Headers({ ...(authorization && { authorization }), ...(cookie && { cookie }) });
    const query = Object.fromEntries(new URL(incoming.url ?? "", server.publicUrl).searchParams);
    const request = new ApiRequest({ incoming, headers, params: {}, query }, server.limits);
    const recheck: Admission["recheck"] = () => authenticate(server, request, "get");
    return { server, feed, recheck, access: await recheck() };
  }

  return {
    async upgrade(request, socket, { head, address }) {
      try {
        const admission = await admit(request).catch(async (error: unknown) => {
          if (isAppError(error) && error.code !== "SERVICE_UNAVAILABLE")
            await server.throttles.anonymous.count(address);
          throw error;
        });
        sockets.handleUpgrade(request, socket, head, (connection) => {
          const client = {
            actorId: admission.access.actor.id,
            recheck: serveConnection(connection, admission),
          };
          clients.add(client);
          connection.on("close", () => clients.delete(client));
        });
      } catch (error) {
        refuseUpgrade(socket, toAppError(error, server.log));
      }
    },
    close() {
      sockets.close();
      for (const connection of sockets.clients) {
        connection.close(GOING_AWAY, "The server is stopping.");
        // A client that never answers must not hold up the shutdown.
        setTimeout(() => connection.terminate(), 250).unref();
      }
    },
  };
}
