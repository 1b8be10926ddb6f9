// Traces as Jaeger's UI and query service write them.
import { z } from "zod";
import { isObject, OpaqueObject, type JsonObject } from "../json";
import { parseWith, type Parsed } from "../problems";
import { firstText, plainAttributes, toKeyValues } from "./attributes";
import { fromMicros, Microseconds, nanosText, newSpan, orEmpty } from "./conversion";
import { FullTraceId, ParentId, SpanId, unpadded } from "./ids";
import type { SentSpan } from "./otlp-request";
import type { KeyValue } from "./otlp-span";
import { Patience } from "./patience";

const Tags = orEmpty(
  z.object({ key: z.string(), type: z.string().nullish(), value: z.unknown().optional() }),
).transform((tags) =>
  tags.flatMap(({ key, type, value = null }): KeyValue[] => {
    if (type === "binary" && typeof value === "string") return [{ key, value: { bytesValue: value } }];
    const isLongInteger = type === "int64" && typeof value === "string" && /^-?\d{1,19}$/.test(value);
    return toKeyValues({ [key]: isLongInteger ? BigInt(value) : value });
  }),
);

const Process = z.object({ serviceName: z.string().nullish(), tags: Tags });

const JaegerSpan = z.object({
  traceID: unpadded(FullTraceId, 32),
  spanID: unpadded(SpanId, 16),
  parentSpanID: ParentId,
  operationName: z.string().nullish(),
  references: orEmpty(
    z.object({ refType: z.string(), traceID: unpadded(z.string().toLowerCase(), 32), spanID: ParentId }),
  ),
  startTime: Microseconds.nullish(),
  duration: Microseconds.nullish(),
  tags: Tags,
  logs: orEmpty(z.object({ timestamp: Microseconds.nullish(), fields: Tags })),
  process: Process.nullish(),
});

const JaegerTrace = z.object({ spans: z.array(z.unknown()), processes: OpaqueObject.nullish() });

function convert(given: z.output<typeof JaegerSpan>): SentSpan {
  const { traceID, startTime, duration, process } = given;
  const tags = plainAttributes(given.tags);
  const references = given.references.filter(({ spanID }) => spanID);
  const inTrace = references.filter((reference) => reference.traceID === traceID);
  const parent = inTrace.find(({ refType }) => refType === "CHILD_OF") ?? inTrace[0];
  const hasFailed = tags.error === true || tags.error === "true" || tags["otel.status_code"] === "ERROR";
  const start = startTime ? fromMicros(startTime) : undefined;
  const span = newSpan({
    traceId: traceID,
    spanId: given.spanID,
    parentSpanId: parent?.spanID ?? given.parentSpanID,
    name: given.operationName ?? "",
    kind: tags["span.kind"],
    start,
    end: start && duration != null ? start + fromMicros(duration) : undefined,
    attributes: given.tags,
    events: given.logs.map(({ timestamp, fields }) => ({
      timeUnixNano: nanosText(fromMicros(timestamp ?? 0)),
      name: firstText(plainAttributes(fields), ["event", "message"]) ?? "log",
      attributes: fields,
    })),
    links: references
      .filter((reference) => reference !== parent)
      .map(({ traceID, spanID = "", refType }) => ({
        traceId: traceID,
        spanId: spanID,
        attributes: toKeyValues({ "opentracing.ref_type": refType.toLowerCase() }),
      })),
    status: hasFailed ? "error" : tags["otel.status_code"] === "OK" ? "ok" : "unset",
    message: firstText(tags, ["otel.status_description"]),
  });
  const service = toKeyValues({ "service.name": process?.serviceName ?? undefined });
  const scope = {
    name: firstText(tags, ["otel.scope.name", "otel.library.name"]),
    version: firstText(tags, ["otel.scope.version", "otel.library.version"]),
    attributes: [],
  };
  return { span, origin: { resource: { attributes: [...service, ...(process?.tags ?? [])] }, scope } };
}

export function readJaegerTrace(value: JsonObject): Parsed<SentSpan>[] {
  const trace = parseWith(JaegerTrace, value);
  if (!trace.ok) return [trace];
  const processes = new Map(Object.entries(trace.value.processes ?? {}));
  const patience = new Patience();
  return trace.value.spans.map((given, index) => {
    const withProcess = isObject(given)
      ? { ...given, process: given.process ?? processes.get(given.processID as string) }
      : given;
    const span = patience.one(() => parseWith(JaegerSpan, withProcess, ["spans", index]));
    return span.ok ? { ok: true, value: convert(span.value) } : span;
  });
}
