import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { findSessionUser } from "@/lib/access/sessions";
import { CLIENT_ADDRESS_HEADER } from "@/lib/access/throttle";
import type { Load } from "@/lib/api/admission";
import { createApi, isApiPath } from "@/lib/api/app";
import { STATUS } from "@/lib/api/responses";
import type { ServerContext } from "@/lib/core/context";
import { toAppError, type AppError } from "@/lib/core/errors";
import { PAGE_URL_HEADER } from "@/lib/core/page-context";
import { allowPageContent, setCommonHeaders } from "./security-headers";

/** A proxy appends the address that it saw; anything before that came from the client. */
export function clientAddress({ headers, socket }: IncomingMessage, trustProxy: boolean): string {
  const forwarded = trustProxy
    ? String(headers["x-forwarded-for"] ?? "")
        .split(",")
        .at(-1)
        ?.trim()
    : undefined;
  return forwarded || (socket.remoteAddress ?? "");
}

/** The API reads the raw list and Next the parsed one; what a client sent under this name goes from both. */
function stampAddress(request: IncomingMessage, address: string): void {
  request.headers[CLIENT_ADDRESS_HEADER] = address;
  const isOurs = (index: number): boolean =>
    request.rawHeaders[index - (index % 2)]?.toLowerCase() === CLIENT_ADDRESS_HEADER;
  request.rawHeaders = [
    ...request.rawHeaders.filter((_part, index) => !isOurs(index)),
    CLIENT_ADDRESS_HEADER,
    address,
  ];
}

export function refuse(response: ServerResponse, { code, message, retryAfterSeconds = 5 }: AppError): void {
  response.writeHead(STATUS[code], {
    "content-type": "text/plain; charset=utf-8",
    "retry-after": String(retryAfterSeconds),
  });
  response.end(`${message}\n`);
}

function isDecodable(url: string): boolean {
  try {
    decodeURIComponent(url.replace(/\?.*/, ""));
    return true;
  } catch {
    return false;
  }
}

/** Pages for anyone without a session count against the anonymous limit. */
async function throttlePage(
  context: ServerContext,
  { headers }: IncomingMessage,
  address: string,
): Promise<void> {
  const cookies = new Headers(headers.cookie ? { cookie: headers.cookie } : {});
  // With the database down nobody can be recognised; the page itself then says what is wrong.
  const user = await findSessionUser(context, cookies).catch(() => undefined);
  if (!user) await context.throttles.anonymous.count(address);
}

/** Sends each request to the API, which answers without passing through Next, or to the pages. */
export function createDispatcher(
  context: ServerContext,
  { pages, trustProxy, dev, load }: { pages: RequestListener; trustProxy: boolean; dev: boolean; load: Load },
): RequestListener {
  // Next needs the real Request and Response, which the adapter would otherwise replace.
  const api = getRequestListener(createApi(context, load).fetch, { overrideGlobalObjects: false });
  return (request, response) => {
    const address = clientAddress(request, trustProxy);
    stampAddress(request, address);
    const url = request.url ?? "/";
    setCommonHeaders(url, response);
    if (isApiPath(url)) {
      response.setHeader("cache-control", "no-store");
      return void api(request, response);
    }
    // Next answers 500 to a path that it cannot decode.
    if (!isDecodable(url)) request.url = "/not-found";
    if (url.startsWith("/_next/static/")) return pages(request, response);
    allowPageContent(request, response, dev);
    request.headers[PAGE_URL_HEADER] = url.replace(/[?&]_rsc=?[^&]*$/, "");
    throttlePage(context, request, address).then(
      () => pages(request, response),
      (error: unknown) => refuse(response, toAppError(error, context.log)),
    );
  };
}
