import { digestKey } from "@/lib/formats/hash";
import { toStorable } from "@/lib/formats/text";
import { plainAttributes, serviceOf } from "@/lib/formats/traces/attributes";
import { readModelCall } from "@/lib/formats/traces/model-call";
import type { SentSpan } from "@/lib/formats/traces/otlp-request";
import { STATUS_CODES, type SpanOrigin } from "@/lib/formats/traces/otlp-span";

export type ReceivedSpan = SentSpan & { index: number };

export interface OriginRow {
  key: string;
  text: string;
  service: string;
}

/** A span as its columns. */
export interface SpanRow {
  /** Its place in the request. */
  index: number;
  traceId: string;
  spanId: string;
  parentSpanId: string | null;
  name: string;
  origin: OriginRow;
  startNs: bigint | null;
  endNs: bigint | null;
  isError: boolean;
  isModelCall: boolean;
  inputTokens: number | null;
  outputTokens: number | null;
  text: string;
}

export function toSpanRows(received: ReceivedSpan[]): SpanRow[] {
  const origins = new Map<SpanOrigin, OriginRow>();
  const originRow = (origin: SpanOrigin): OriginRow => {
    const known = origins.get(origin);
    if (known) return known;
    const text = JSON.stringify(origin);
    const row = { key: digestKey(text), text, service: toStorable(serviceOf(origin), 200) };
    origins.set(origin, row);
    return row;
  };

  return received.map(({ span, origin, index }) => {
    const call = readModelCall(plainAttributes(span.attributes));
    return {
      index,
      traceId: span.traceId,
      spanId: span.spanId,
      parentSpanId: span.parentSpanId ?? null,
      name: toStorable(span.name, 500),
      origin: originRow(origin),
      // A zero time means "not given", and must not stretch the trace back to 1970.
      startNs: BigInt(span.startTimeUnixNano) || null,
      endNs: BigInt(span.endTimeUnixNano) || null,
      isError: STATUS_CODES[span.status.code] === "error",
      isModelCall: call !== undefined,
      inputTokens: call?.inputTokens ?? null,
      outputTokens: call?.outputTokens ?? null,
      text: JSON.stringify(span),
    };
  });
}
