import { IncomingMessage, type Server } from "node:http";
import { refuseUpgrade, type LiveSocket } from "@/lib/api/live-socket";
import { notFound } from "@/lib/core/errors";
import { LIVE_PATH } from "@/lib/live/schemas";
import { clientAddress } from "./dispatch";

/**
 * Once a server listens for upgrades, Node sends it every request that offers one. Java's HTTP client offers
 * HTTP/2 with each export, and expects a plain answer, so only a WebSocket counts as an upgrade here.
 */
export class Incoming extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return (
      this.offersUpgrade && (this.method === "CONNECT" || this.headers.upgrade?.toLowerCase() === "websocket")
    );
  }

  set upgrade(offersUpgrade: boolean) {
    this.offersUpgrade = offersUpgrade;
  }
}

/** In development, Next has sockets of its own under `/_next/`. */
export function routeUpgrades(
  server: Server,
  live: LiveSocket,
  { dev, trustProxy }: { dev: boolean; trustProxy: boolean },
): void {
  server.on("upgrade", (request, socket, head) => {
    // Node no longer watches this socket, and a client may hang up at any time.
    socket.on("error", () => socket.destroy());
    const path = (request.url ?? "").replace(/\?.*/, "");
    if (path === LIVE_PATH)
      void live.upgrade(request, socket, { head, address: clientAddress(request, trustProxy) });
    else if (!(dev && path.startsWith("/_next/")))
      refuseUpgrade(socket, notFound(`socket; the only one is ${LIVE_PATH}`));
  });
}
