import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Settings } from "./settings";
import { messageOf, StartupError } from "./startup-error";

const DRAIN_MS = 10_000;

function explain(error: unknown, { host, port }: Settings): string {
  const { code } = error as { code?: string };
  if (code === "EADDRINUSE") return `Port ${port} is already in use; choose another with --port or PORT.`;
  if (code === "EACCES")
    return `This user may not listen on port ${port}; choose another with --port or PORT.`;
  return `The server cannot listen on ${host} (${messageOf(error)}); check --host.`;
}

/** Gives the URL at which this machine can reach the server. */
export async function listen(server: Server, settings: Settings): Promise<{ url: string; port: number }> {
  try {
    await once(server.listen(settings.port, settings.host), "listening");
  } catch (error) {
    throw new StartupError(explain(error, settings));
  }
  const { port } = server.address() as AddressInfo;
  const host = ["0.0.0.0", "::"].includes(settings.host) ? "localhost" : settings.host;
  return { url: `http://${host.includes(":") ? `[${host}]` : host}:${port}`, port };
}

/** Lets requests in progress finish, for a while. */
export async function drain(server: Server): Promise<void> {
  const closed = once(server.close(), "close");
  const sweep = setInterval(() => server.closeIdleConnections(), 100);
  const deadline = new Promise((resolve) => setTimeout(resolve, DRAIN_MS).unref());
  await Promise.race([closed, deadline]);
  clearInterval(sweep);
  server.closeAllConnections();
}
