// What an outsider may see of a span. Only what is listed here is kept, so a new attribute starts hidden.
import { NOTES } from "./conversion";
import { STEP } from "./execution-replay";
import { ANSWERING_MODEL, INPUT_TOKENS, OUTPUT_TOKENS, REQUESTED_MODEL } from "./model-call";
import { PROVIDER } from "./model-details";
import type { SentSpan } from "./otlp-request";
import type { KeyValue } from "./otlp-span";
import { redactLabel, redactName } from "./redact-name";

export { redactName };

/** Kept only if they hold a number. */
const HARMLESS_NUMBERS = new Set([
  ...INPUT_TOKENS,
  ...OUTPUT_TOKENS,
  STEP.id,
  "gen_ai.request.max_tokens",
  "gen_ai.request.temperature",
  "gen_ai.request.top_p",
  "http.response.status_code",
  "http.status_code",
  "rpc.grpc.status_code",
]);

const HARMLESS_NAMES = new Set([
  ...REQUESTED_MODEL,
  ...ANSWERING_MODEL,
  ...PROVIDER,
  ...Object.values(NOTES),
  STEP.node,
  STEP.status,
  "ai.operationId",
  "ai.toolCall.name",
  "db.operation",
  "db.operation.name",
  "db.system",
  "db.system.name",
  "error.type",
  "exception.type",
  "gen_ai.operation.name",
  "gen_ai.tool.name",
  "http.method",
  "http.request.method",
  "http.route",
  "llm.request.type",
  "messaging.system",
  "openinference.span.kind",
  "rpc.method",
  "rpc.service",
  "rpc.system",
  "service.name",
  "service.version",
  "tool.name",
]);

/** Senders fill these as freely as a span's name. */
const FREE_NAMES = new Set<string>([
  STEP.node,
  "db.operation",
  "db.operation.name",
  "error.type",
  "http.route",
]);

function harmless(attributes: KeyValue[]): KeyValue[] {
  return attributes.flatMap(({ key, value }): KeyValue[] => {
    const { stringValue, boolValue, intValue, doubleValue } = value;
    if (HARMLESS_NUMBERS.has(key)) {
      return /^-?\d{1,9}(\.\d+)?$/.test(String(intValue ?? doubleValue ?? stringValue))
        ? [{ key, value }]
        : [];
    }
    if (!HARMLESS_NAMES.has(key)) return [];
    const redact = FREE_NAMES.has(key) ? redactName : redactLabel;
    if (stringValue !== undefined) return [{ key, value: { stringValue: redact(stringValue) } }];
    return boolValue === undefined ? [] : [{ key, value: { boolValue } }];
  });
}

/** Any other name of an event may be a log line. */
const HARMLESS_EVENTS = new Set(["exception", "enter", "exit", "error"]);

/** Builds the copy member by member, for the same reason that attributes are listed. */
export function redactSpan({ span, origin }: SentSpan): SentSpan {
  return {
    span: {
      traceId: span.traceId,
      spanId: span.spanId,
      parentSpanId: span.parentSpanId,
      name: redactName(span.name),
      kind: span.kind,
      startTimeUnixNano: span.startTimeUnixNano,
      endTimeUnixNano: span.endTimeUnixNano,
      attributes: harmless(span.attributes),
      events: span.events.map(({ name, timeUnixNano, attributes }) => ({
        timeUnixNano,
        name: HARMLESS_EVENTS.has(name) ? name : "event",
        attributes: harmless(attributes),
      })),
      links: [],
      status: { code: span.status.code },
    },
    origin: { resource: { attributes: harmless(origin.resource.attributes) }, scope: { attributes: [] } },
  };
}
