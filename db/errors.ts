const CONTENTION = new Set(["40001", "40P01"]);

const CONNECTION_FAULTS = new Set([
  "ECONNREFUSED",
  "ECONNRESET",
  "EHOSTUNREACH",
  "ENETUNREACH",
  "ENOTFOUND",
  "EAI_AGAIN",
  "EPIPE",
  "ETIMEDOUT",
  "CONNECTION_CLOSED",
  "CONNECTION_DESTROYED",
  "CONNECTION_ENDED",
  "CONNECT_TIMEOUT",
  "QUERY_TIMEOUT",
  "QUEUE_TIMEOUT",
]);

/** SQLSTATEs: connection, resources, operator intervention, I/O; then read-only, and a lock that was not given. */
const OUTAGE_STATE = /^((08|53|57|58)[0-9A-Z]{3}|25006|55P03)$/;

/** Drizzle wraps the driver's error in one whose message quotes the query's parameters. */
export function driverError(error: unknown): unknown {
  return error instanceof Error && "params" in error && error.cause ? error.cause : error;
}

function errorCode(error: unknown): string {
  const cause = driverError(error);
  return cause instanceof Error && "code" in cause ? String(cause.code) : "";
}

/** A deadlock or serialisation failure: the same transaction may succeed if run again. */
export function isContention(error: unknown): boolean {
  return CONTENTION.has(errorCode(error));
}

export function isDuplicateKey(error: unknown): boolean {
  // Citus passes on a worker's refusal of a COPY without its code.
  const isFromWorker = (driverError(error) as { routine?: string } | null)?.routine === "ReportCopyError";
  return errorCode(error) === (isFromWorker ? "XX000" : "23505");
}

/** The database cannot serve now, through no fault of the request. */
export function isOutage(error: unknown): boolean {
  const code = errorCode(error);
  // Postgres calls an error fatal when it refuses or ends the whole connection.
  const isFatal = (driverError(error) as { severity?: string } | null)?.severity === "FATAL";
  return isFatal || CONNECTION_FAULTS.has(code) || OUTAGE_STATE.test(code) || CONTENTION.has(code);
}
