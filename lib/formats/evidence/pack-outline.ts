import { NOTES } from "../traces/conversion";
import { readModelCall } from "../traces/model-call";
import { millisBetween, type SpanDetail, type SpanOutline } from "../traces/span-views";

/** What a waterfall draws, made from a pack's spans where no server is at hand. */
export function outlineSpans(spans: SpanDetail[]): SpanOutline[] {
  const startOf = ({ startTimeUnixNano: text }: SpanDetail): bigint | null =>
    /^[1-9]\d*$/.test(text) ? BigInt(text) : null;
  const earliest = spans
    .map(startOf)
    .reduce((first, start) => (start && (!first || start < first) ? start : first), null);
  return spans.map((span) => {
    const { spanId, parentSpanId, name, service, durationMs, attributes } = span;
    const layer = attributes[NOTES.layer];
    return {
      ...{ spanId, parentSpanId, name, service, durationMs },
      offsetMs: millisBetween(earliest, startOf(span)),
      isError: span.status === "error",
      isModelCall: readModelCall(attributes) !== undefined,
      ...(typeof layer === "string" && { layer }),
    };
  });
}
