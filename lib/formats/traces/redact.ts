// What an outsider may see of a span. Only what is listed here is kept, so a new attribute starts hidden.
import type { PlainAttributes } from "./attributes";
import type { SpanDetail } from "./span-views";

const HARMLESS_ATTRIBUTES = new Set([
  "db.operation",
  "db.operation.name",
  "db.system",
  "db.system.name",
  "error.type",
  "exception.type",
  "gen_ai.operation.name",
  "gen_ai.provider.name",
  "gen_ai.request.max_tokens",
  "gen_ai.request.model",
  "gen_ai.request.temperature",
  "gen_ai.request.top_p",
  "gen_ai.response.model",
  "gen_ai.system",
  "gen_ai.tool.name",
  "gen_ai.usage.completion_tokens",
  "gen_ai.usage.input_tokens",
  "gen_ai.usage.output_tokens",
  "gen_ai.usage.prompt_tokens",
  "http.method",
  "http.request.method",
  "http.response.status_code",
  "http.route",
  "http.status_code",
  "llm.model_name",
  "llm.token_count.completion",
  "llm.token_count.prompt",
  "messaging.system",
  "openinference.span.kind",
  "rpc.method",
  "rpc.service",
  "rpc.system",
  "service.name",
  "service.version",
]);

function harmless(attributes: PlainAttributes): PlainAttributes {
  return Object.fromEntries(
    Object.entries(attributes).filter(
      ([key, value]) => HARMLESS_ATTRIBUTES.has(key) && typeof value !== "object",
    ),
  );
}

/** Some instrumentations name a span after its whole URL or SQL statement. */
export function redactName(name: string): string {
  const [, verb] = /^\s*(select|insert|update|delete|with)\s[^]*['"=(]/i.exec(name) ?? [];
  return verb ? `${verb} …` : name.replace(/[?#]\S[^]*$/, "?…").replace(/\/\/[^/\s@]*@/, "//");
}

/** Builds the copy member by member, for the same reason that attributes are listed. */
export function redactSpan(span: SpanDetail): SpanDetail {
  return {
    traceId: span.traceId,
    spanId: span.spanId,
    parentSpanId: span.parentSpanId,
    name: redactName(span.name),
    service: span.service,
    kind: span.kind,
    status: span.status,
    statusMessage: null,
    startTimeUnixNano: span.startTimeUnixNano,
    endTimeUnixNano: span.endTimeUnixNano,
    durationMs: span.durationMs,
    attributes: harmless(span.attributes),
    // An event's name is often a log line.
    events: span.events.map(({ name, timeUnixNano, attributes }) => ({
      name: name === "exception" ? name : "event",
      timeUnixNano,
      attributes: harmless(attributes),
    })),
    links: [],
    resource: harmless(span.resource),
    scope: { name: null, version: null },
  };
}
