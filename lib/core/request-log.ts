import type { FaultLog } from "./errors";

/** Set by our own server on every request and its answer. */
export const REQUEST_ID_HEADER = "x-request-id";

export function logOfRequest(log: FaultLog, requestId: unknown): FaultLog {
  return { error: (details, message) => log.error({ ...details, requestId }, message) };
}
