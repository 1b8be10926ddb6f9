// Ereo's traces and WebSocket messages. Their times count from the start of a process or a page, not from 1970.
import { z } from "zod";
import { isObject, OpaqueObject, type JsonObject } from "../json";
import { parseWith, type Parsed } from "../problems";
import { firstCount, firstText, toKeyValues } from "./attributes";
import {
  contentPiece,
  nanosText,
  newOrigin,
  newSpan,
  NOTES,
  numberOrText,
  orEmpty,
  type Assembly,
  type Piece,
  type SentPiece,
} from "./conversion";
import { ParentId, SpanId, TraceId } from "./ids";
import type { SentSpan } from "./otlp-request";
import { optional } from "./otlp-span";
import { Patience } from "./patience";

/** Small enough that an origin plus a reading stays below 2^63 ns. */
const Milliseconds = numberOrText(z.number().min(0).max(4e12));

const EreoSpan = z.object({
  id: SpanId,
  traceId: TraceId,
  parentId: ParentId,
  name: z.string(),
  layer: z.string().default("custom"),
  status: z.string().default("ok"),
  startTime: Milliseconds,
  endTime: Milliseconds,
  attributes: optional(OpaqueObject),
  events: orEmpty(z.object({ name: z.string(), time: Milliseconds, attributes: optional(OpaqueObject) })),
});
type EreoSpan = z.output<typeof EreoSpan>;

const TraceHead = z.object({ id: TraceId, rootSpanId: ParentId, metadata: optional(OpaqueObject) });
type TraceHead = z.output<typeof TraceHead>;

const EreoTrace = TraceHead.extend({
  spans: z.union([z.array(z.unknown()), OpaqueObject.transform(Object.values)]),
  timeOrigin: optional(Milliseconds),
});

export const ClientSpans = z.object({
  traceId: TraceId,
  spans: z.array(z.unknown()),
  timeOrigin: optional(Milliseconds),
});

export interface Receipt {
  receivedAt: number;
  /** The sender's `performance.timeOrigin`. */
  timeOrigin?: number | undefined;
}

interface Clock {
  receivedAt: number;
  /** The wall-clock time of the reading 0. */
  origin: number;
  isEstimated: boolean;
  /** Given for a batch of browser spans: its earliest reading. */
  batchStart?: number;
}

const OPEN = " open";

/** Without an origin, the last of the spans is taken to have ended as it was received. */
function readSpans(
  given: unknown[],
  receipt: Receipt,
  as: "server" | "client" | "open",
): Parsed<SentPiece>[] {
  const patience = new Patience();
  const parsed = given.map((span, index) => patience.one(() => parseWith(EreoSpan, span, ["spans", index])));
  const spans = parsed.flatMap((span) => (span.ok ? [span.value] : []));
  const clock = JSON.stringify({
    receivedAt: receipt.receivedAt,
    origin:
      receipt.timeOrigin ?? receipt.receivedAt - spans.reduce((end, span) => Math.max(end, span.endTime), 0),
    isEstimated: receipt.timeOrigin === undefined,
    batchStart:
      as === "client" ? spans.reduce((start, span) => Math.min(start, span.startTime), Infinity) : undefined,
  } satisfies Clock);
  return parsed.map((span) => {
    if (!span.ok) return span;
    const { traceId, id } = span.value;
    const key = as === "open" ? id + OPEN : id;
    const text = JSON.stringify(span.value);
    return {
      ok: true,
      value: {
        traceId,
        format: "ereo",
        group: "ereo",
        parentGroup: null,
        key,
        text,
        clock,
        isSpan: as !== "open",
      },
    };
  });
}

export function readEreoTrace(value: unknown, receipt: Receipt): Parsed<SentPiece>[] {
  const trace = parseWith(EreoTrace, value);
  if (!trace.ok) return [trace];
  const { spans, timeOrigin = receipt.timeOrigin, ...head } = trace.value;
  const read = readSpans(spans, { ...receipt, timeOrigin }, "server");
  // A trace that is refused as a whole leaves nothing behind.
  if (read.length > 0 && !read.some(({ ok }) => ok)) return read;
  return [...read, { ok: true, value: contentPiece("ereo", head.id, head, false) }];
}

/** The message names the trace; a span's own `traceId` may be one that the page has since replaced. */
export function readClientSpans(value: unknown, { receivedAt }: Receipt): Parsed<SentPiece>[] {
  const message = parseWith(ClientSpans, value);
  if (!message.ok) return [message];
  const { traceId, spans, timeOrigin } = message.value;
  return readSpans(
    spans.map((span) => (isObject(span) ? { ...span, traceId } : span)),
    { receivedAt, timeOrigin },
    "client",
  );
}

/** Undefined if it is not one of Ereo's messages. */
export function readEreoMessage(message: JsonObject, receipt: Receipt): Parsed<SentPiece>[] | undefined {
  switch (message.type) {
    case "client:spans":
      return readClientSpans(message, receipt);
    case "trace:start":
    case "trace:end":
      return readEreoTrace(message.trace, receipt);
    case "span:start":
      return readSpans([message.span], receipt, "open");
    case "span:end":
      return readSpans([message.span], receipt, "server");
    // The ended span repeats it.
    case "span:event":
      return [];
    default:
      return undefined;
  }
}

const nanos = (ms: number): bigint =>
  BigInt(Math.trunc(ms)) * 1_000_000n + BigInt(Math.round((ms % 1) * 1e6));

interface Reading {
  span: EreoSpan;
  clock: Clock;
  isOpen: boolean;
}

function convert({ span, clock, isOpen }: Reading, origin: bigint, note: string | undefined): SentSpan {
  const attributes = span.attributes ?? {};
  const converted = newSpan({
    traceId: span.traceId,
    spanId: span.id,
    parentSpanId: span.parentId,
    name: span.name,
    kind: span.layer === "request" ? "server" : "internal",
    start: origin + nanos(span.startTime),
    end: isOpen ? undefined : origin + nanos(span.endTime),
    attributes: toKeyValues({
      ...attributes,
      [NOTES.layer]: span.layer,
      [NOTES.clock]: note,
      [NOTES.unfinished]: isOpen || undefined,
    }),
    events: span.events.map(({ name, time, attributes = {} }) => ({
      timeUnixNano: nanosText(origin + nanos(time)),
      name,
      attributes: toKeyValues(attributes),
    })),
    status: span.status !== "ok" ? "error" : isOpen ? "unset" : "ok",
    message: span.status === "ok" ? undefined : (firstText(attributes, ["error.message"]) ?? span.status),
  });
  const isClient = clock.batchStart !== undefined;
  return {
    span: converted,
    origin: newOrigin({ "service.name": isClient ? "browser" : "ereo" }, "@ereo/trace"),
    rootRank: isClient ? "doubtful" : undefined,
  };
}

/** `othersEndNs` is when the trace's spans of other formats end, if it has any. */
export function assembleEreo(pieces: Piece[], othersEndNs?: bigint): Assembly {
  const keys = new Set(pieces.map(({ key }) => key));
  const heads = pieces.filter(({ clock }) => clock === null).map(({ text }) => JSON.parse(text) as TraceHead);
  const readings = pieces.flatMap(({ key, text, clock }): Reading[] => {
    const isOpen = key.endsWith(OPEN);
    if (clock === null || (isOpen && keys.has(key.replace(OPEN, "")))) return [];
    return [{ span: JSON.parse(text) as EreoSpan, clock: JSON.parse(clock) as Clock, isOpen }];
  });

  const onServer = readings.filter(({ clock }) => clock.batchStart === undefined);
  // A stated origin, or else the first estimate, so that sending more does not move the trace.
  const [server] = onServer
    .map(({ clock }) => clock)
    .sort(
      (a, b) =>
        Number(a.isEstimated) - Number(b.isEstimated) || a.receivedAt - b.receivedAt || a.origin - b.origin,
    );
  const serverEnd = onServer.reduce((end, { span }) => Math.max(end, span.endTime), 0);

  const serverEndNs = server ? nanos(server.origin) + nanos(serverEnd) : othersEndNs;

  const metadata = heads.reduce<JsonObject>((all, head) => ({ ...all, ...head.metadata }), {});
  const request = {
    method: firstText(metadata, ["method"]),
    path: firstText(metadata, ["pathname"]),
    statusCode: firstCount(metadata, ["statusCode"]) ?? undefined,
  };
  const spans = readings.map((reading): SentSpan => {
    const { batchStart } = reading.clock;
    if (batchStart !== undefined && serverEndNs && (server?.isEstimated || reading.clock.isEstimated)) {
      // Nothing relates the two clocks, so the batch follows the server's work.
      return convert(reading, serverEndNs - nanos(batchStart), "approximate");
    }
    const { origin, isEstimated } = batchStart === undefined && server ? server : reading.clock;
    const sent = convert(reading, nanos(origin), isEstimated ? "estimated" : undefined);
    const isRoot = heads.some(({ rootSpanId }) => rootSpanId === reading.span.id);
    return { ...sent, request, rootRank: isRoot ? "declared" : sent.rootRank };
  });
  return { spans };
}
