// What the readers of other formats share. Each turns its records into OTLP spans, which is all that is read later.
import { z } from "zod";
import { sha256Hex } from "../hash";
import { isObject } from "../json";
import type { Problem } from "../problems";
import { parseDecimal } from "../text";
import { toKeyValues, type PlainAttributes } from "./attributes";
import type { SentSpan } from "./otlp-request";
import { SPAN_KINDS, STATUS_CODES, type OtlpSpan, type SpanOrigin } from "./otlp-span";

/** Attributes in which a conversion says what it knows, or had to assume. */
export const NOTES = {
  layer: "ereo.layer",
  /** "estimated" for a guessed wall clock; "approximate" for a guessed place within the trace. */
  clock: "attestary.clock",
  unfinished: "attestary.unfinished",
  breach: "execution.breach",
  /** The server's side of a span whose id the client has too. */
  shared: "zipkin.shared",
} as const;

export type PieceFormat = "zipkin" | "ereo" | "execution-tracer";

/** A record that makes a span only together with others of its trace, which may come in another request. */
export interface Piece {
  traceId: string;
  format: PieceFormat;
  /** Pieces that are assembled together: those under one Zipkin id, or else all of the format. */
  group: string;
  parentGroup: string | null;
  /** Two pieces with one key must say the same. */
  key: string;
  text: string;
  /** How its times were anchored when it first came, as JSON. */
  clock: string | null;
}

export const pieceId = ({ traceId, format, key }: Pick<Piece, "traceId" | "format" | "key">): string =>
  `${traceId} ${format} ${key}`;

export interface SentPiece extends Piece {
  /** Reports count spans, and so leave out a piece that only ends or describes one. */
  isSpan: boolean;
}

/** The spans that the pieces of one trace make, whatever their order. */
export interface Assembly {
  spans: SentSpan[];
  /** By the key of the piece at fault. */
  warnings?: Map<string, Problem>;
}

/** JSON with members in order of their names, because a sender's retry may write them in another. */
function sortedJson(record: object): string {
  return JSON.stringify(record, (_name, value: unknown) =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
}

export function saySame(a: Piece, b: Piece): boolean {
  return a.text === b.text || sortedJson(JSON.parse(a.text)) === sortedJson(JSON.parse(b.text));
}

/** A piece that is identified by its whole content. */
export function contentPiece(
  format: PieceFormat,
  traceId: string,
  record: object,
  isSpan: boolean,
): SentPiece {
  const text = JSON.stringify(record);
  return {
    traceId,
    format,
    group: format,
    parentGroup: null,
    key: sha256Hex(sortedJson(record)).slice(0, 32),
    text,
    clock: null,
    isSpan,
  };
}

export function madeUpSpanId(...parts: unknown[]): string {
  return sha256Hex(JSON.stringify(parts)).slice(0, 16);
}

/** Some encoders write every 64-bit number as text. */
export function numberOrText(schema: z.ZodNumber) {
  return z.preprocess(
    (given) => (typeof given === "string" ? (parseDecimal(given) ?? given) : given),
    schema,
  );
}

/** Small enough that a start plus a duration stays below 2^63 ns. */
export const Microseconds = numberOrText(z.number().min(-4e15).max(4e15));

export const fromMicros = (micros: number): bigint => BigInt(Math.round(micros)) * 1000n;

export function orEmpty<Item extends z.ZodType>(item: Item) {
  return z
    .array(item)
    .nullish()
    .transform((list) => list ?? []);
}

export const nanosText = (time: bigint | undefined): string =>
  String(time !== undefined && time > 0n ? time : 0n);

interface SpanFields extends Pick<OtlpSpan, "traceId" | "spanId" | "parentSpanId" | "name"> {
  kind?: unknown;
  start: bigint | undefined;
  end: bigint | undefined;
  attributes: OtlpSpan["attributes"];
  events?: OtlpSpan["events"];
  links?: OtlpSpan["links"];
  status: (typeof STATUS_CODES)[number];
  message?: string | undefined;
}

export function newSpan(fields: SpanFields): OtlpSpan {
  const kind = typeof fields.kind === "string" ? fields.kind.toLowerCase() : "";
  return {
    traceId: fields.traceId,
    spanId: fields.spanId,
    parentSpanId: fields.parentSpanId,
    name: fields.name,
    kind: Math.max((SPAN_KINDS as readonly string[]).indexOf(kind), 0),
    startTimeUnixNano: nanosText(fields.start),
    endTimeUnixNano: nanosText(fields.end),
    attributes: fields.attributes,
    events: fields.events ?? [],
    links: fields.links ?? [],
    status: { code: STATUS_CODES.indexOf(fields.status), message: fields.message || undefined },
  };
}

export function newOrigin(resource: PlainAttributes, scopeName?: string): SpanOrigin {
  return { resource: { attributes: toKeyValues(resource) }, scope: { name: scopeName, attributes: [] } };
}
