import { digestKey } from "@/lib/formats/hash";
import type { Position } from "@/lib/formats/report";
import { toStorable } from "@/lib/formats/text";
import { plainAttributes, serviceOf, type PlainAttributes } from "@/lib/formats/traces/attributes";
import { NOTES } from "@/lib/formats/traces/conversion";
import { STEP } from "@/lib/formats/traces/execution-replay";
import { readHttpRequest, type HttpRequest } from "@/lib/formats/traces/http-request";
import { readModelCall } from "@/lib/formats/traces/model-call";
import type { SentSpan } from "@/lib/formats/traces/otlp-request";
import { STATUS_CODES, type OtlpSpan, type SpanOrigin } from "@/lib/formats/traces/otlp-span";
import { packSpan } from "@/lib/formats/traces/packed-span";
import { millisBetween, type SpanFlag } from "@/lib/formats/traces/span-views";

export type ReceivedSpan = SentSpan & Position;

export interface OriginRow {
  key: string;
  text: string;
  service: string;
}

/** A span as its columns. */
export interface SpanRow extends Position {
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
  group: string | null;
  layer: string | null;
  flag: SpanFlag | null;
  marks: string | null;
  text: string;
  /** The rest is only for the trace's summary. The span whose rank sorts lowest names the trace. */
  rank: string;
  request: HttpRequest | undefined;
  model: string | undefined;
  isTimeEstimated: boolean;
  hasSteps: boolean;
}

const MOST_MARKS = 24;

/** Roots first, then by start. */
function rankOf({ span, rootRank }: SentSpan, attributes: PlainAttributes): string {
  const standing = rootRank ?? (attributes[NOTES.shared] ? "doubtful" : "plain");
  const claim = span.parentSpanId ? 3 : { declared: 0, plain: 1, doubtful: 2 }[standing];
  const start = span.startTimeUnixNano === "0" ? "9".repeat(19) : span.startTimeUnixNano.padStart(19, "0");
  return `${claim}${start}${span.spanId}`;
}

function flagOf(attributes: PlainAttributes): SpanFlag | null {
  if (attributes[NOTES.breach]) return "breach";
  if (attributes[NOTES.unfinished]) return "unfinished";
  return attributes[NOTES.clock] === "approximate" ? "approximate" : null;
}

function marksOf({ events }: OtlpSpan, startNs: bigint | null): string | null {
  const offsets = events
    .slice(0, MOST_MARKS)
    .map((event) => millisBetween(startNs, BigInt(event.timeUnixNano)));
  return offsets.filter((offset) => offset !== null).join() || null;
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

  return received.map((sent) => {
    const { span, origin, index, line } = sent;
    const attributes = plainAttributes(span.attributes);
    const call = readModelCall(attributes);
    const layer = attributes[NOTES.layer];
    // A zero time means "not given", and must not stretch the trace back to 1970.
    const startNs = BigInt(span.startTimeUnixNano) || null;
    return {
      index,
      line,
      traceId: span.traceId,
      spanId: span.spanId,
      parentSpanId: span.parentSpanId ?? null,
      name: toStorable(span.name, 500),
      origin: originRow(origin),
      startNs,
      endNs: BigInt(span.endTimeUnixNano) || null,
      isError: STATUS_CODES[span.status.code] === "error",
      isModelCall: call !== undefined,
      inputTokens: call?.inputTokens ?? null,
      outputTokens: call?.outputTokens ?? null,
      layer: typeof layer === "string" && /^\w{1,20}$/.test(layer) ? layer : null,
      flag: flagOf(attributes),
      group: sent.group ?? null,
      marks: marksOf(span, startNs),
      text: packSpan(span),
      rank: rankOf(sent, attributes),
      request: readHttpRequest(attributes, sent.request),
      model: call?.model && toStorable(call.model, 200),
      isTimeEstimated: attributes[NOTES.clock] === "estimated",
      hasSteps: span.events[0]?.attributes[0]?.key === STEP.id,
    };
  });
}
