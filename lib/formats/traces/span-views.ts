// The two forms in which a span is read: a row of the waterfall, and the whole of it.
import { z } from "zod";
import { plainAttributes, serviceOf } from "./attributes";
import type { SentSpan } from "./otlp-request";
import { SPAN_KINDS, STATUS_CODES } from "./otlp-span";

export const SPAN_FLAGS = ["breach", "unfinished", "approximate"] as const;
export type SpanFlag = (typeof SPAN_FLAGS)[number];

export const SpanOutline = z
  .object({
    spanId: z.string(),
    parentSpanId: z.string().nullable(),
    name: z.string(),
    service: z.string(),
    offsetMs: z.number().nullable().describe("From the start of the trace. Null if the span has no start."),
    durationMs: z.number().nullable().describe("Negative if the span ends before it starts."),
    isError: z.boolean(),
    isModelCall: z.boolean(),
    layer: z.string().optional().describe("Ereo's layer."),
    flag: z.enum(SPAN_FLAGS).optional(),
    marks: z.array(z.number()).optional().describe("When its first events happened, in ms from its start."),
  })
  .meta({ id: "SpanOutline" });
export type SpanOutline = z.infer<typeof SpanOutline>;

const attributes = z.record(z.string(), z.unknown());

export const SpanDetail = z
  .object({
    traceId: z.string(),
    spanId: z.string(),
    parentSpanId: z.string().nullable(),
    name: z.string(),
    service: z.string(),
    kind: z.enum(SPAN_KINDS),
    status: z.enum(STATUS_CODES),
    statusMessage: z.string().nullable(),
    startTimeUnixNano: z.string(),
    endTimeUnixNano: z.string(),
    durationMs: z.number().nullable(),
    attributes,
    events: z.array(z.object({ name: z.string(), timeUnixNano: z.string(), attributes })),
    links: z.array(z.object({ traceId: z.string(), spanId: z.string(), attributes })),
    resource: attributes,
    scope: z.object({ name: z.string().nullable(), version: z.string().nullable() }),
    dropped: z
      .object({ attributes: z.number(), events: z.number(), links: z.number() })
      .describe("By the sender."),
  })
  .meta({ id: "Span" });
export type SpanDetail = z.infer<typeof SpanDetail>;

/** Subtracts before converting: a double cannot hold nanoseconds since 1970. */
export function millisBetween(start: bigint | null, end: bigint | null): number | null {
  return start && end ? Number(end - start) / 1e6 : null;
}

export function toSpanDetail({ span, origin }: SentSpan): SpanDetail {
  return {
    traceId: span.traceId,
    spanId: span.spanId,
    parentSpanId: span.parentSpanId ?? null,
    name: span.name,
    service: serviceOf(origin),
    kind: SPAN_KINDS[span.kind] ?? "unspecified",
    status: STATUS_CODES[span.status.code] ?? "unset",
    statusMessage: span.status.message || null,
    startTimeUnixNano: span.startTimeUnixNano,
    endTimeUnixNano: span.endTimeUnixNano,
    durationMs: millisBetween(BigInt(span.startTimeUnixNano), BigInt(span.endTimeUnixNano)),
    attributes: plainAttributes(span.attributes),
    events: span.events.map(({ name, timeUnixNano, attributes }) => ({
      name,
      timeUnixNano,
      attributes: plainAttributes(attributes),
    })),
    links: span.links.map(({ traceId, spanId, attributes }) => ({
      traceId,
      spanId,
      attributes: plainAttributes(attributes),
    })),
    resource: plainAttributes(origin.resource.attributes),
    scope: { name: origin.scope.name || null, version: origin.scope.version || null },
    dropped: {
      attributes: span.droppedAttributesCount ?? 0,
      events: span.droppedEventsCount ?? 0,
      links: span.droppedLinksCount ?? 0,
    },
  };
}
