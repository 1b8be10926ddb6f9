import { createSnapshot, sealCer } from "../../lib/formats/cer/seal";

export const STREAM = "com.example:level";

export function observation(data = {}, attributes = {}) {
  return {
    specversion: "1.0",
    id: crypto.randomUUID(),
    source: "com.example:tests",
    type: "io.upss.signal.v0.4",
    time: "2026-03-01T12:00:05Z",
    datacontenttype: "application/upss+json;v=0.4",
    dataschema: "https://upss.io/schema/0.4.json",
    ...attributes,
    data: {
      timestamp: "2026-03-01T12:00:00Z",
      stream_id: STREAM,
      unit: "m",
      value: 1.5,
      provenance_id: "3f0c7d52-9a41-4c1e-8b7a-2d6e5f4a3b21",
      schema_version: "UPSS-0.4",
      classification: "INTERNAL",
      ...data,
    },
  };
}

export function ticket(fields = {}) {
  return {
    id: crypto.randomUUID(),
    type: "support_ticket",
    status: "new",
    severity: "high",
    source: { type: "ticketing", name: "helpdesk", external_id: crypto.randomUUID() },
    domain: { name: "billing" },
    summary: "Invoice is wrong",
    observed_at: "2026-03-01T12:00:00Z",
    received_at: "2026-03-01T12:01:00Z",
    ...fields,
  };
}

export function execution(fields = {}) {
  return {
    executionId: crypto.randomUUID(),
    timestamp: "2026-03-01T12:00:00.000Z",
    provider: "example-ai",
    model: "helper",
    prompt: "Be brief.",
    input: "May I have a refund?",
    output: "Yes.",
    parameters: { temperature: 0.2, maxTokens: 100 },
    ...fields,
  };
}

export const sealed = (fields = {}, options = {}) => sealCer(createSnapshot(execution(fields)), options);

export const TRACE_ID = "0af7651916cd43dd8448eb211c80319d";
const EPOCH_NS = 1_772_366_400_000_000_000n;

export const spanId = (number: number) => number.toString(16).padStart(16, "0");

export const keyValues = (attributes: object) =>
  Object.entries(attributes).map(([key, value]) => ({
    key,
    value: typeof value === "number" ? { intValue: value } : { stringValue: value },
  }));

/** Ids are small numbers, and times are milliseconds into the trace. */
export function span(id: number, { parent = 0, from = 0, to = 10, attributes = {}, ...fields } = {}) {
  return {
    traceId: TRACE_ID,
    spanId: spanId(id),
    parentSpanId: parent ? spanId(parent) : "",
    name: `span ${id}`,
    startTimeUnixNano: String(EPOCH_NS + BigInt(from * 1e6)),
    endTimeUnixNano: String(EPOCH_NS + BigInt(to * 1e6)),
    attributes: keyValues(attributes),
    ...fields,
  };
}

export function otlp(spans: unknown[], resource = {}) {
  const attributes = keyValues({ "service.name": "shop", ...resource });
  return { resourceSpans: [{ resource: { attributes }, scopeSpans: [{ scope: { name: "tests" }, spans }] }] };
}
