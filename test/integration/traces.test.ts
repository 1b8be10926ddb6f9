import { request } from "node:http";
import { expect, test } from "vitest";
import { importTraceFile } from "@/lib/traces/import-trace-file";
import { otlp, span, spanId, TRACE_ID } from "../support/builders";
import { exportTrace } from "../support/opentelemetry";
import { startApi } from "../support/server";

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

test("a client that offers to upgrade to HTTP/2, as Java's does, gets a plain answer", async () => {
  const api = await newProject();
  const headers = {
    authorization: `Bearer ${api.key}`,
    "content-type": "application/json",
    connection: "Upgrade, HTTP2-Settings",
    upgrade: "h2c",
  };
  const status = await new Promise((resolve, reject) => {
    request(`${url}/v1/traces`, { method: "POST", headers, agent: false }, (response) =>
      resolve(response.resume().statusCode),
    )
      .on("error", reject)
      .end(JSON.stringify(otlp([span(1)])));
  });
  expect([status, (await api.get(TRACE)).body.spanCount]).toEqual([200, 1]);
});

test("a retry at a trace's limit is not refused", async () => {
  const { context } = await newProject();
  const limited = { ...context, limits: { ...context.limits, traceSpans: 2 } };
  const send = (spans) => importTraceFile(limited, Buffer.from(JSON.stringify(otlp(spans))), {});
  await send([span(1), span(2)]);
  expect(await send([span(3), span(1), span(2)])).toMatchObject({
    accepted: 0,
    duplicates: 2,
    rejectedCount: 1,
  });
});

test("every filter of the list keeps only what it names", async () => {
  const api = await newProject();
  const trace = (digit: string, fields) => ({ traceId: digit.repeat(32), ...fields });
  const http = (method: string, target: string, status: number) => ({
    "http.method": method,
    "http.url": `https://shop.example${target}`,
    "http.status_code": status,
  });
  await api.post(
    "/v1/traces",
    otlp([
      span(
        2,
        trace("a", {
          parent: 1,
          name: "100% of_it",
          attributes: { ...http("GET", "/inner", 404), note: '{"key":"plan",' },
        }),
      ),
      span(1, trace("a", { name: "cart", to: 500, attributes: http("POST", "/cart?secret=1", 201) })),
      span(
        1,
        trace("b", {
          name: "pay",
          from: 1000,
          to: 1020,
          status: { code: 2 },
          attributes: { ...http("GET", "/pay", 503), plan: "gold" },
        }),
      ),
    ]),
  );
  await api.post(
    "/v1/traces",
    otlp(
      [
        span(
          2,
          trace("b", {
            parent: 1,
            from: 1001,
            to: 1002,
            attributes: { "gen_ai.request.model": "Helper-2", retries: 3 },
          }),
        ),
      ],
      { "service.name": "assistant", region: "eu" },
    ),
  );

  const cases = [
    ["", "ba"],
    ["text=CART", "a"],
    ["text=%25 of_", "a"],
    ["text=%25", "a"],
    [`text=${"B".repeat(32)}`, "b"],
    ["text=assist", "b"],
    ["name=pay", "b"],
    ["service=assistant", "b"],
    ["service=shop", "ba"],
    ["method=post", "a"],
    ["path=/pay", "b"],
    ["path=secret", ""],
    ["status=2xx", "a"],
    ["status=4xx", ""],
    ["error=true", "b"],
    ["error=false", "a"],
    ["minDurationMs=500", "a"],
    ["maxDurationMs=20.5", "b"],
    ["model=helper", "b"],
    ["attribute=plan", "b"],
    ["attribute=plan=gold", "b"],
    ["attribute=plan=gol", ""],
    ["attribute=retries=3", "b"],
    ["attribute=region=eu", "b"],
    ["from=2026-03-01T12:00:01Z", "b"],
    ["to=2026-03-01T12:00:00Z", "a"],
    ["to=9999-01-01T00:00:00Z", "ba"],
    ["service=shop&status=5xx", "b"],
  ];
  for (const [query, expected] of cases) {
    const found = await api.all(`/api/v1/traces?limit=1&${query}`);
    expect([query, found.map(({ traceId }) => traceId[0]).join("")]).toEqual([query, expected]);
  }
  expect((await api.get("/api/v1/traces?minDurationMs=soon")).body.details).toEqual([
    { field: "minDurationMs", reason: "must be a number" },
  ]);
});

test("a search finds text in attributes and messages, and not the JSON around them", async () => {
  const api = await newProject();
  await api.post(
    "/v1/traces",
    otlp(
      [
        span(1, { attributes: { query: 'say "Hi" (c:\\tmp)' } }),
        span(2, { status: { code: 2, message: "hi there" }, attributes: { score: 0.875 } }),
      ],
      { "host.name": "web-7" },
    ),
  );
  const found = async (text: string) =>
    (await api.get(`${TRACE}/matches?text=${encodeURIComponent(text)}`)).body.spanIds.sort();
  expect(await found("hi")).toEqual([spanId(1), spanId(2)]);
  expect(await found('"hi" (c:\\')).toEqual([spanId(1)]);
  expect(await found("0.87")).toEqual([spanId(2)]);
  expect(await found("web-7")).toEqual([spanId(1), spanId(2)]);
  expect(await found("stringValue")).toEqual([]);
});

test("a comparison names the spans that were added, are missing, and are slower and faster", async () => {
  const api = await newProject();
  const run = (traceId: string, steps: [string, number][]) => [
    span(1, { traceId, name: `GET /${traceId}`, to: 1000 }),
    ...steps.map(([name, length], n) => span(n + 2, { traceId, name, parent: 1, from: n, to: n + length })),
  ];
  const other = "f".repeat(32);
  await api.post(
    "/v1/traces",
    otlp([
      ...run(TRACE_ID, [
        ["auth", 50],
        ["query", 100],
        ["cache", 5],
        ["render", 100],
      ]),
      ...run(other, [
        ["auth", 20],
        ["query", 300],
        ["query", 7],
        ["render", 104],
      ]),
    ]),
  );
  expect((await api.get(`${TRACE}/compare/${other}`)).body).toMatchObject({
    added: { count: 1, spans: [{ name: "query", changeMs: 7, base: null }] },
    missing: { count: 1, spans: [{ name: "cache", other: null }] },
    slower: { count: 1, spans: [{ name: "query", changeMs: 200 }] },
    faster: { count: 1, spans: [{ name: "auth", changeMs: -30 }] },
    unchanged: 2,
  });
});

test("an OTLP export gives the same spans when it is sent again", async () => {
  const [api, copy] = [await newProject(), await newProject()];
  const traceId = await exportTrace(url, api.key);
  await api.post("/v1/traces", otlp(Array.from({ length: 1200 }, (_, n) => span(n + 1, { traceId }))));
  const path = `/api/v1/traces/${traceId}`;
  const file = await api.get(`${path}/export/otlp?redact=false`);
  expect(file.headers.get("content-disposition")).toBe(`attachment; filename="trace-${traceId}.json"`);
  expect((await copy.post("/v1/traces", file.text)).body).toEqual({});
  expect(await copy.all(`${path}/spans?limit=500`)).toEqual(await api.all(`${path}/spans?limit=500`));
  expect((await api.get(`${path}/export/pdf`)).body.message).toBe(
    'format must be one of otlp, html, not "pdf"',
  );
});
