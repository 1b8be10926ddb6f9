// A span in OTLP's JSON form. Reading is lenient; what comes out has one spelling, and is what is stored.
import { hex } from "@scure/base";
import { z } from "zod";
import { decodeBase64 } from "../base64";
import { quote } from "../problems";
import { FullTraceId, SpanId } from "./ids";

export const SPAN_KINDS = ["unspecified", "internal", "server", "client", "producer", "consumer"] as const;
export const STATUS_CODES = ["unset", "ok", "error"] as const;

/** Protobuf's JSON mapping lets any field be null, meaning its default. */
function orDefault<Schema extends z.ZodType>(schema: Schema, fallback: z.output<Schema>) {
  return schema.nullish().transform((value) => value ?? fallback);
}

/** One spelling for "not given", so that a span is the same span in JSON and in protobuf. */
export function optional<Schema extends z.ZodType>(schema: Schema) {
  return schema
    .nullish()
    .transform((value) => value || undefined)
    .optional();
}

function integerText(min: bigint, max: bigint, rule: string) {
  return z.unknown().transform((value, context) => {
    const isInteger = typeof value === "string" ? /^-?\d{1,20}$/.test(value) : Number.isInteger(value);
    const integer = isInteger ? BigInt(value as string | number) : undefined;
    if (integer !== undefined && integer >= min && integer <= max) return String(integer);
    context.addIssue(`must be ${rule}, not ${quote(value)}`);
    return z.NEVER;
  });
}

const Nanoseconds = orDefault(integerText(0n, 2n ** 63n - 1n, "nanoseconds since 1970, below 2^63"), "0");

/** The specification says hex; protobuf's own JSON mapping, and so many saved files, use base64. */
function id(schema: z.ZodType<string, string>) {
  return z
    .string()
    .transform((text) => (text.endsWith("=") ? hex.encode(decodeBase64(text) ?? new Uint8Array()) : text))
    .pipe(schema);
}

/** A number, or a name such as SPAN_KIND_SERVER. */
function enumeration(names: readonly string[]) {
  const byName = z.string().transform((name) => names.indexOf(name.split("_").at(-1)?.toLowerCase() ?? ""));
  return orDefault(
    z.union([z.int(), z.string().regex(/^\d$/).transform(Number), byName.pipe(z.number().min(0))]),
    0,
  );
}

export interface AnyValue {
  stringValue?: string | undefined;
  boolValue?: boolean | undefined;
  intValue?: string | undefined;
  /** Text for NaN and the infinities. */
  doubleValue?: number | string | undefined;
  bytesValue?: string | undefined;
  arrayValue?: { values: AnyValue[] } | undefined;
  kvlistValue?: { values: KeyValue[] } | undefined;
}

export interface KeyValue {
  key: string;
  value: AnyValue;
}

/** Written by hand, not as a schema: it is the hottest path of intake, and no value may cost a span. */
function readValue(given: unknown): AnyValue {
  const value = (given ?? {}) as Record<string, unknown>;
  const { stringValue, boolValue, intValue, doubleValue, bytesValue, arrayValue, kvlistValue } = value;
  const valuesOf = (list: unknown): unknown => (list as { values?: unknown }).values;
  if (typeof stringValue === "string") return { stringValue };
  if (typeof boolValue === "boolean") return { boolValue };
  if (typeof intValue === "string" || typeof intValue === "number") return { intValue: String(intValue) };
  if (doubleValue !== undefined) {
    const double =
      typeof doubleValue === "number" || typeof doubleValue === "string" ? Number(doubleValue) : NaN;
    return { doubleValue: Number.isFinite(double) ? double : String(double) };
  }
  if (typeof bytesValue === "string") return { bytesValue };
  if (arrayValue) return { arrayValue: { values: asList(valuesOf(arrayValue)).map(readValue) } };
  if (kvlistValue) return { kvlistValue: { values: readKeyValues(valuesOf(kvlistValue)) } };
  // Not OTLP, but what was sent is kept.
  const isEmpty = typeof value === "object" && Object.keys(value).length === 0;
  return isEmpty ? {} : { stringValue: typeof given === "string" ? given : JSON.stringify(given) };
}

function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function readKeyValues(list: unknown): KeyValue[] {
  return asList(list).map((entry) => {
    const { key, value } = (entry ?? {}) as Record<string, unknown>;
    return { key: typeof key === "string" ? key : "", value: readValue(value) };
  });
}

const Attributes = z.array(z.unknown()).nullish().transform(readKeyValues);
const droppedCount = optional(z.coerce.number());
const attributed = { attributes: Attributes, droppedAttributesCount: droppedCount };

export const OtlpSpan = z.object({
  traceId: id(FullTraceId),
  spanId: id(SpanId),
  parentSpanId: z.preprocess(
    (given) => (typeof given !== "object" && /^(0*|A{11}=)$/.test(String(given)) ? null : given),
    optional(id(SpanId)),
  ),
  traceState: optional(z.string()),
  flags: optional(z.number()),
  name: orDefault(z.string(), ""),
  kind: enumeration(SPAN_KINDS),
  startTimeUnixNano: Nanoseconds,
  endTimeUnixNano: Nanoseconds,
  ...attributed,
  events: orDefault(
    z.array(z.object({ timeUnixNano: Nanoseconds, name: orDefault(z.string(), ""), ...attributed })),
    [],
  ),
  droppedEventsCount: droppedCount,
  links: orDefault(
    z.array(
      // A link may point nowhere and still carry attributes.
      z.object({
        traceId: orDefault(id(z.string()), ""),
        spanId: orDefault(id(z.string()), ""),
        traceState: optional(z.string()),
        flags: optional(z.number()),
        ...attributed,
      }),
    ),
    [],
  ),
  droppedLinksCount: droppedCount,
  status: orDefault(z.object({ code: enumeration(STATUS_CODES), message: optional(z.string()) }), {
    code: 0,
  }),
});
export type OtlpSpan = z.output<typeof OtlpSpan>;

/** Where a span came from: the process and the instrumentation. */
export const SpanOrigin = z.object({
  resource: orDefault(z.object(attributed), { attributes: [] }),
  resourceSchemaUrl: optional(z.string()),
  scope: orDefault(z.object({ name: optional(z.string()), version: optional(z.string()), ...attributed }), {
    attributes: [],
  }),
  scopeSchemaUrl: optional(z.string()),
});
export type SpanOrigin = z.output<typeof SpanOrigin>;
