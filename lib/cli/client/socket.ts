// Listens to a WebSocket for as long as a command runs, through restarts of the other side.
import { WebSocket } from "ws";
import { isObject, parseJsonFile, type JsonObject } from "@/lib/formats/json";
import { ACCESS_ENDED } from "@/lib/live/schemas";
import { ApiError, backOffMs, pause, unreachable } from "@/lib/sdk/client/http";
import { printable } from "../terminal";

const HEARTBEAT_MS = 30_000;
const FIRST_WAIT_MS = 250;
const MOST_DOUBLINGS = 4;

export interface Listener {
  headers?: Record<string, string>;
  stop: AbortSignal;
  onOpen(): void;
  onMessage(message: JsonObject): void;
}

/** Aborts on Ctrl-C or when told to end. A second Ctrl-C ends the process at once. */
export function untilInterrupted(): AbortController {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => controller.abort());
  return controller;
}

/** Resolves when the connection ends, with why. */
function connect(url: string, listener: Listener): Promise<{ hasOpened: boolean; error: ApiError }> {
  const socket = new WebSocket(url, { headers: listener.headers, handshakeTimeout: 10_000 });
  const end = (): void => socket.terminate();
  let [hasOpened, hasAnswered] = [false, true];
  let error: ApiError | undefined;
  const heartbeat = setInterval(() => {
    if (!hasAnswered) return end();
    hasAnswered = false;
    socket.ping();
  }, HEARTBEAT_MS);
  listener.stop.addEventListener("abort", end);

  socket.on("open", () => {
    hasOpened = true;
    listener.onOpen();
  });
  socket.on("pong", () => (hasAnswered = true));
  socket.on("message", (data: Buffer) => {
    const message = parseJsonFile(data);
    if (message.ok && isObject(message.value)) listener.onMessage(message.value);
    else console.error(`${url} sent something that is not a JSON object; it is left out.`);
  });
  socket.on("unexpected-response", (_request, { statusCode: status }) => {
    error = new ApiError(`HTTP_${status}`, `${url} answered ${status}, and not as a WebSocket.`, { status });
    end();
  });
  socket.on("error", (cause) => (error ??= unreachable(url, cause)));
  return new Promise((resolve) => {
    socket.on("close", (code) => {
      clearInterval(heartbeat);
      listener.stop.removeEventListener("abort", end);
      if (code === ACCESS_ENDED)
        error = new ApiError("UNAUTHORIZED", "The key's access has ended.", { status: 401 });
      resolve({ hasOpened, error: error ?? new ApiError("UNREACHABLE", `${url} closed the connection.`) });
    });
  });
}

/** Throws if the first attempt fails, which is more likely a wrong address than an outage, or if access ends. */
export async function listen(url: string, listener: Listener): Promise<void> {
  for (let failures: number | undefined; !listener.stop.aborted;) {
    const { hasOpened, error } = await connect(url, listener);
    if (listener.stop.aborted) return;
    failures = hasOpened ? 0 : failures === undefined ? undefined : failures + 1;
    if (failures === undefined || error.status === 401 || error.status === 403) throw error;
    if (hasOpened) console.error(printable(`${error.message} Connecting again…`));
    await pause(backOffMs(Math.min(failures, MOST_DOUBLINGS), FIRST_WAIT_MS), listener.stop);
  }
}
