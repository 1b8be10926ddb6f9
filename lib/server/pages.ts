import { createServer, type RequestListener, type Server } from "node:http";
import next from "next";
import { openApiDocument } from "@/lib/api/openapi";
import { routes } from "@/lib/api/routes";
import type { ServerContext } from "@/lib/core/context";
import { providePageContext } from "@/lib/core/page-context";
import type { Installation } from "./installation";

/** Starts Next inside our server. Gives the listener for whatever the API does not answer. */
export async function startPages(
  context: ServerContext,
  { server, root, dev, port }: Installation & { server: Server; port: number },
): Promise<RequestListener> {
  let document: object | undefined;
  providePageContext({
    ...context,
    describeApi: () => (document ??= openApiDocument(routes, context.publicUrl)),
  });
  // Next claims every upgrade on the server that it is given, so it is given one that never listens.
  const sink = createServer();
  const app = next({ dev, dir: root, hostname: "localhost", port, httpServer: sink, quiet: !dev });
  await app.prepare();
  if (dev) {
    server.on("upgrade", (request, socket, head) => {
      if (request.url?.startsWith("/_next/")) sink.emit("upgrade", request, socket, head);
    });
  }
  const handle = app.getRequestHandler();
  return (request, response) => void handle(request, response);
}
