import { describe, expect, test } from "vitest";
import { otlp, span, spanId, TRACE_ID } from "../support/builders";
import { exportTrace } from "../support/opentelemetry";
import { startApi } from "../support/server";
import { expectations, hasSharedData, sharedText } from "../support/shared-data";

const { newProject, url } = await startApi();
const TRACE = `/api/v1/traces/${TRACE_ID}`;

test.each([
  ["protobuf", "none"],
  ["protobuf", "gzip"],
  ["json", "none"],
  ["json", "gzip"],
])("the official exporter delivers in %s, compression %s", async (encoding, compression) => {
  const api = await newProject();
  const traceId = await exportTrace(url, api.key, { encoding, compression });
  expect((await api.get(`/api/v1/traces/${traceId}`)).body).toMatchObject({
    name: "POST /refund",
    service: "refund-bot",
    spanCount: 3,
    errorCount: 1,
    durationMs: 400,
    llm: { calls: 1, inputTokens: 120, outputTokens: 30 },
  });
  const [root, chat, tool] = await api.all(`/api/v1/traces/${traceId}/spans?limit=2`);
  expect(chat).toMatchObject({
    parentSpanId: root.spanId,
    kind: "internal",
    durationMs: 200,
    scope: { name: "tests", version: "1.0.0" },
  });
  expect(chat.attributes).toMatchObject({
    "gen_ai.request.temperature": 0.25,
    "gen_ai.request.stream": false,
    "gen_ai.response.finish_reasons": ["stop"],
  });
  expect(tool).toMatchObject({
    status: "error",
    statusMessage: "Bank said no",
    events: [{ name: "exception" }],
  });
});

test("a summary does not depend on the order of arrival, and a model call counts once, at the innermost span", async () => {
  const call = (tokens: number) => ({
    "gen_ai.request.model": "m",
    "gen_ai.usage.input_tokens": tokens,
    "gen_ai.usage.prompt_tokens": tokens,
  });
  const spans = [
    span(1, { name: "root", from: 5, to: 50 }),
    span(2, { parent: 1, from: 0, to: 40, attributes: call(999) }),
    span(3, { parent: 2, from: 10, to: 30, status: { code: 2 } }),
    span(4, { parent: 3, from: 11, to: 80, attributes: call(7) }),
  ];
  const expected = {
    name: "root",
    spanCount: 4,
    errorCount: 1,
    durationMs: 80,
    llm: { calls: 1, inputTokens: 7, outputTokens: 0 },
  };
  for (const order of ["0123", "3210", "1302", "31203"]) {
    const api = await newProject();
    for (const index of order) await api.post("/v1/traces", otlp([spans[index]]));
    expect((await api.get(TRACE)).body).toMatchObject(expected);
  }
  const api = await newProject();
  await Promise.all([...spans, ...spans].map((one) => api.post("/v1/traces", otlp([one]))));
  expect((await api.get(TRACE)).body).toMatchObject(expected);
});

test("a bad or conflicting span is rejected alone, with its place and cause", async () => {
  const api = await newProject();
  const spans = [
    span(1),
    span(1),
    span(1, { name: "other" }),
    span(2, { traceId: "xyz" }),
    span(3, { endTimeUnixNano: String(2n ** 63n) }),
  ];
  const { status, body } = await api.post("/v1/traces", otlp(spans));
  expect([status, body.partialSuccess.rejectedSpans]).toEqual([200, "3"]);
  expect(body.partialSuccess.errorMessage).toMatch(
    /already names another span.*spans\.3\.traceId must be 32 hex.*spans\.4\.endTimeUnixNano/,
  );
  expect(await api.all(`${TRACE}/spans`)).toMatchObject([{ name: "span 1" }]);
});

test("odd values survive: NUL, half a surrogate, __proto__, 64-bit numbers", async () => {
  const api = await newProject();
  const odd = span(1, {
    name: "a\0b\ud83d",
    startTimeUnixNano: "START",
    attributes: JSON.parse('{"__proto__": "kept", "big": 1}'),
  });
  const text = JSON.stringify(otlp([odd]))
    .replace('"START"', "1772366400000000001")
    .replace('"intValue":1', '"intValue":9007199254740993');
  expect((await api.post("/v1/traces", text)).body).toEqual({});
  expect((await api.get(TRACE)).body).toMatchObject({ name: "a\uFFFDb\uFFFD", durationMs: 9.999999 });
  const stored = await api.get(`${TRACE}/spans/${spanId(1)}`);
  expect(stored.body).toMatchObject({ name: "a\0b\ud83d", startTimeUnixNano: "1772366400000000001" });
  expect(stored.text).toContain('"attributes":{"__proto__":"kept","big":"9007199254740993"}');
});

test("a span with no start does not stretch its trace back to 1970", async () => {
  const api = await newProject();
  await api.post("/v1/traces", otlp([span(1), span(2, { parent: 1, startTimeUnixNano: "0" })]));
  const { trace, spans } = (await api.get(`${TRACE}/outline`)).body;
  expect(trace).toMatchObject({ startedAt: "2026-03-01T12:00:00.000Z", durationMs: 10 });
  expect(spans.find((one) => one.spanId === spanId(2))).toMatchObject({ offsetMs: null, durationMs: null });
});

test("a 64-bit trace id is found with or without its padding", async () => {
  const api = await newProject();
  await api.post("/v1/traces", otlp([span(1, { traceId: "0000000000000000ABCDEF0123456789" })]));
  expect((await api.get("/api/v1/traces/abcdef0123456789")).body.traceId).toBe(
    "0000000000000000abcdef0123456789",
  );
});

test("a refusal comes in the request's own encoding", async () => {
  const api = await newProject();
  const protobuf = await api.post("/v1/traces", new Uint8Array([10, 200]), {
    "content-type": "application/x-protobuf",
  });
  expect([protobuf.status, protobuf.headers.get("content-type")]).toEqual([400, "application/x-protobuf"]);
  expect(protobuf.text).toMatch(/^\x08\x03\x12.This is not an OTLP protobuf request/s);
  expect(await api.post("/v1/traces", { resourceSpans: 1 })).toMatchObject({
    status: 400,
    body: { code: 3, message: expect.stringContaining("resourceSpans") },
  });
  expect((await api.post("/v1/traces", { resource_spans: [] })).status).toBe(400);
  expect((await api.post("/v1/traces", {})).status).toBe(200);
  expect((await api.post("/v1/traces", "x", { "content-type": "text/plain" })).status).toBe(415);
});

describe.runIf(hasSharedData)("public OTLP samples", () => {
  const samples = expectations("traces", "files").filter(
    ([file]) => file.startsWith("otlp/") && !file.includes("tempo"),
  );
  test.each(samples)("%s", async (file, { traces }) => {
    const api = await newProject();
    const text = sharedText(`traces/${file}`);
    for (const request of file.endsWith(".jsonl") ? text.trim().split("\n") : [JSON.parse(text)].flat()) {
      expect((await api.post("/v1/traces", request)).body).toEqual({});
    }
    const stored = new Map((await api.all("/api/v1/traces?limit=40")).map((trace) => [trace.traceId, trace]));
    expect(stored.size).toBe(traces.length);
    for (const {
      traceId,
      spanCount,
      errorCount,
      durationMs,
      rootName,
      llm: { candidateSpans, ...llm } = {},
    } of traces) {
      expect(stored.get(traceId)).toMatchObject({
        spanCount,
        errorCount,
        llm,
        ...(rootName && { name: rootName }),
      });
      expect(Math.abs(stored.get(traceId).durationMs - durationMs)).toBeLessThanOrEqual(0.001);
    }
  });
});
