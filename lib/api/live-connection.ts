// One client of the WebSocket. Its access is checked again before everything that it is sent, or sends.
import type { WebSocket } from "ws";
import { can } from "@/lib/access/permissions";
import type { ProjectAccess, ServerContext } from "@/lib/core/context";
import { invalidField, toAppError, type AppError } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { isObject, parseJsonFile } from "@/lib/formats/json";
import { quote } from "@/lib/formats/problems";
import { ACCESS_ENDED, type LiveMessage } from "@/lib/live/schemas";
import type { TraceFeed } from "@/lib/live/trace-feed";
import { mergeClientSpans } from "@/lib/traces/merge-client-spans";

const HEARTBEAT_MS = 20_000;
/** A client this far behind is dropped. It catches up from `initial` when it connects again. */
const MOST_BUFFERED_BYTES = 4 * 1024 * 1024;
const MOST_WAITING_ROUNDS = 50;
const TRY_AGAIN_LATER = 1013;

export interface Admission {
  server: ServerContext;
  feed: TraceFeed;
  access: ProjectAccess;
  /** Repeats the check that admitted the client. */
  recheck(): Promise<ProjectAccess>;
}

function refusal({ code, message, problems }: AppError): LiveMessage {
  return { type: "error", error: code, message, details: problems.length > 0 ? problems : undefined };
}

/** Gives the function that checks the client's access now, and closes the socket if it has ended. */
export function serveConnection(socket: WebSocket, { server, feed, access, recheck }: Admission): () => void {
  let queue = Promise.resolve();
  const waiting = { rounds: 0, messages: 0 };
  let hasAnswered = true;

  function send(message: LiveMessage): void {
    if (socket.bufferedAmount > MOST_BUFFERED_BYTES) socket.terminate();
    else socket.send(JSON.stringify(message));
  }

  /** Tasks run in order, each with the access that the client has by then. */
  function whileAllowed(task: (current: ProjectAccess) => void | Promise<void>): Promise<void> {
    const run = async (): Promise<void> => {
      const current = await recheck();
      if (can(access, "read") && !can(current, "read")) socket.close(ACCESS_ENDED, "Access has ended.");
      else await task(current);
    };
    queue = queue.then(run).catch((thrown: unknown) => {
      const error = toAppError(thrown, server.log);
      send(refusal(error));
      const hasEnded = error.code === "UNAUTHORIZED" || error.code === "NOT_FOUND";
      socket.close(hasEnded ? ACCESS_ENDED : TRY_AGAIN_LATER, hasEnded ? "Access has ended." : "Try again.");
    });
    return queue;
  }

  async function receive(current: ProjectAccess, data: Buffer): Promise<LiveMessage> {
    const message = orRefuse(parseJsonFile(data, server.limits.jsonDepth));
    if (!isObject(message) || message.type !== "client:spans") {
      throw invalidField(
        "type",
        `must be client:spans, not ${quote(isObject(message) ? message.type : message)}`,
      );
    }
    const report = await mergeClientSpans({ ...server, ...current }, message);
    return { type: "client:spans:stored", traceId: message.traceId, report };
  }

  socket.on("message", (data: Buffer) => {
    // Nothing more is read until this is stored, so a fast sender cannot pile up work.
    socket.pause();
    waiting.messages++;
    void whileAllowed(async (current) => {
      send(await receive(current, data).catch((error: unknown) => refusal(toAppError(error, server.log))));
    }).then(() => --waiting.messages === 0 && socket.resume());
  });

  const stopWatching = can(access, "read")
    ? feed.watch({ ...server, ...access }, (events) => {
        if (++waiting.rounds > MOST_WAITING_ROUNDS) return socket.terminate();
        void whileAllowed(() => events.forEach(send)).then(() => waiting.rounds--);
      })
    : undefined;
  // A key that may only write still learns that the connection is ready.
  if (!stopWatching) send({ type: "initial", traces: [] });

  const heartbeat = setInterval(() => {
    if (!hasAnswered && !socket.isPaused) return socket.terminate();
    hasAnswered = false;
    socket.ping();
    void whileAllowed(() => {});
  }, HEARTBEAT_MS).unref();
  socket.on("pong", () => (hasAnswered = true));
  // A fault in the protocol; the library has already closed the connection, with the reason.
  socket.on("error", () => {});
  socket.on("close", () => {
    clearInterval(heartbeat);
    stopWatching?.();
  });
  return () => void whileAllowed(() => {});
}
