export interface TraceParent {
  traceId: string;
  spanId: string;
}

const FIELDS = /^(?!ff)([0-9a-f]{2})-(?!0{32})([0-9a-f]{32})-(?!0{16})([0-9a-f]{16})-[0-9a-f]{2}(-.*)?$/;

/** W3C Trace Context. Undefined for an invalid value, which the standard says to ignore. */
export function readTraceParent(value: unknown): TraceParent | undefined {
  const [, version, traceId, spanId, more] = (typeof value === "string" && FIELDS.exec(value.trim())) || [];
  return traceId && spanId && !(version === "00" && more) ? { traceId, spanId } : undefined;
}
