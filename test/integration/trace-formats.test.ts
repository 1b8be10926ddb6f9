import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isTraceFile } from "@/lib/formats/traces/trace-file";
import { layOutSpans } from "@/lib/formats/traces/waterfall";
import { timelineEnding } from "@/lib/sample/timeline";
import { loadSampleRuns } from "@/lib/sample/workflow-runs";
import { observation, otlp, span, spanId, ticket, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";
import { ereoSpan, ereoTrace, executionRun, RUN_ID } from "../support/trace-builders";

const { newProject, sql } = await startApi();
const IMPORT = "/api/v1/import";
const TRACE = `/api/v1/traces/${TRACE_ID}`;
const MICROS = 1_772_366_400_000_000;

async function tree(api, traceId = TRACE_ID) {
  const { spans } = (await api.get(`/api/v1/traces/${traceId}/outline`)).body;
  return layOutSpans(spans).map(({ span, depth }) => "-".repeat(depth) + span.name);
}

describe("Zipkin", () => {
  const record = (id: number, serviceName: string, at: number, fields = {}) => ({
    traceId: TRACE_ID,
    id: spanId(id),
    timestamp: MICROS + at,
    duration: 100,
    localEndpoint: { serviceName },
    ...fields,
  });

  test("shared ids and partial records give one tree, in any order and however they are split", async () => {
    const records = [
      record(1, "web", 0, { name: "client", kind: "CLIENT" }),
      record(1, "eu", 10, { name: "server eu", kind: "SERVER", shared: true }),
      record(1, "us", 20, { name: "server us", kind: "SERVER" }),
      record(2, "us", 30, { name: "query", parentId: spanId(1) }),
      record(3, "web", 40, { name: "retry", parentId: spanId(1) }),
      { traceId: TRACE_ID, id: spanId(2), tags: { error: "" } },
    ];
    for (const order of ["012345", "543210", "2531405"]) {
      const api = await newProject();
      for (const place of order) await api.post("/api/v2/spans", [records[place]]);
      expect(await tree(api)).toEqual(["client", "-server eu", "-server us", "--query", "-retry"]);
      expect((await api.get(TRACE)).body).toMatchObject({
        name: "client",
        spanCount: 5,
        errorCount: 1,
        services: ["eu", "us", "web"],
      });
    }
  });

  test("whatever the records, sending them one by one gives what sending them together does", async () => {
    const some = <Value>(...values: Value[]) => fc.constantFrom(...values);
    const anyRecord = fc.record({
      traceId: some(TRACE_ID),
      id: some(...[1, 2, 3].map(spanId)),
      parentId: some(undefined, ...[1, 2, 3].map(spanId)),
      name: some(undefined, "a", "b"),
      kind: some(undefined, "CLIENT", "SERVER"),
      shared: some(undefined, true),
      timestamp: some(undefined, MICROS, MICROS + 1000),
      duration: some(undefined, 5000),
      localEndpoint: some(undefined, { serviceName: "x" }, { serviceName: "y" }),
      tags: some(undefined, { error: "" }, { "http.method": "GET" }),
    });
    const [together, apart] = [await newProject(), await newProject()];
    for (const [run, sample] of fc
      .sample(fc.array(anyRecord, { minLength: 4, maxLength: 8 }), { seed: 5, numRuns: 30 })
      .entries()) {
      const traceId = spanId(run + 1);
      const records = [record(9, "root", 0), ...sample].map((one) => ({ ...one, traceId }));
      await together.post("/api/v2/spans", records);
      for (const one of records.toReversed()) await apart.post("/api/v2/spans", [one]);
      for (const path of [`/api/v1/traces/${traceId}`, `/api/v1/traces/${traceId}/spans`]) {
        expect((await apart.get(path)).body).toEqual((await together.get(path)).body);
      }
    }
  });

  test("a trace that is part OTLP keeps those spans when a Zipkin span changes", async () => {
    const api = await newProject();
    await api.post(
      "/v1/traces",
      otlp([span(9, { name: "gateway", attributes: { "gen_ai.request.model": "m" } })]),
    );
    await api.post("/api/v2/spans", [record(1, "web", 0, { parentId: spanId(9) })]);
    await api.post("/api/v2/spans", [{ traceId: TRACE_ID, id: spanId(1), name: "named late" }]);
    expect(await tree(api)).toEqual(["gateway", "-named late"]);
    expect((await api.get(TRACE)).body).toMatchObject({ name: "gateway", spanCount: 2, llm: { calls: 1 } });
  });

  test("a retry is the same span, whatever the order of its tags or the spelling of its numbers", async () => {
    const api = await newProject();
    await api.post("/api/v2/spans", [record(1, "web", 0, { tags: { a: "1", b: "2" } })]);
    const retry = await api.post("/api/v2/spans", [
      record(1, "web", 0, { tags: { b: "2", a: "1" }, duration: "100" }),
    ]);
    expect(retry.body).toMatchObject({ accepted: 0, duplicates: 1 });
  });

  test("a bad record is rejected alone, and a bad body says what is wrong", async () => {
    const api = await newProject();
    expect(
      await api.post("/api/v2/spans", [record(1, "web", 0), record(2, "web", 0, { timestamp: "noon" })]),
    ).toMatchObject({
      status: 202,
      body: {
        accepted: 1,
        rejected: [{ index: 1, field: "timestamp", reason: "must be a number, but is text" }],
      },
    });
    expect((await api.post("/api/v2/spans", [{ id: "1" }])).status).toBe(400);
    expect((await api.post("/api/v2/spans", {})).body.message).toMatch(/must be a list of spans/);
    expect((await api.post("/api/v2/spans", "x", { "content-type": "application/x-protobuf" })).status).toBe(
      415,
    );
  });
});

test("Jaeger: CHILD_OF is the parent, other references are links, and tags keep their types", async () => {
  const api = await newProject();
  const reference = (refType: string, id: number) => ({ refType, traceID: "abc", spanID: spanId(id) });
  const common = { traceID: "abc", startTime: MICROS, duration: 5, processID: "p1", logs: null };
  const tags = [
    { key: "big", type: "int64", value: "9007199254740993" },
    { key: "error", type: "bool", value: true },
  ];
  const spans = [
    { ...common, spanID: "1", operationName: "root", references: null },
    { ...common, spanID: "2", operationName: "later", references: [reference("FOLLOWS_FROM", 1)] },
    {
      ...common,
      spanID: "3",
      operationName: "child",
      tags,
      references: [reference("FOLLOWS_FROM", 1), reference("CHILD_OF", 2)],
    },
  ];
  await api.post(IMPORT, { data: [{ traceID: "abc", spans, processes: { p1: { serviceName: "shop" } } }] });
  const traceId = "abc".padStart(32, "0");
  expect(await tree(api, traceId)).toEqual(["root", "-later", "--child"]);
  expect((await api.get(`/api/v1/traces/${traceId}/spans/${spanId(3)}`)).body).toMatchObject({
    service: "shop",
    status: "error",
    attributes: { big: "9007199254740993" },
    links: [{ spanId: spanId(1) }],
  });
});

describe("Ereo", () => {
  const root = ereoSpan(1, { name: "GET /", layer: "request", startTime: 1000, endTime: 1030 });

  test("a stated origin gives the wall-clock time; without one the first estimate is kept", async () => {
    const [stated, estimated] = [await newProject(), await newProject()];
    await stated.post(`${IMPORT}?timeOrigin=2026-03-01T12:00:00Z`, ereoTrace([root]));
    expect((await stated.get(TRACE)).body).toMatchObject({
      startedAt: "2026-03-01T12:00:01.000Z",
      isTimeEstimated: false,
      method: "GET",
      path: "/cart",
    });

    await estimated.post(IMPORT, ereoTrace([root]));
    const { startedAt } = (await estimated.get(TRACE)).body;
    await estimated.post(IMPORT, ereoTrace([root, ereoSpan(2, { startTime: 1010, endTime: 9000 })]));
    expect((await estimated.get(TRACE)).body).toMatchObject({
      startedAt,
      isTimeEstimated: true,
      durationMs: 8000,
    });
  });

  test("a span that only started is shown as unfinished until it ends, and is never overwritten", async () => {
    const api = await newProject();
    const outline = async () => (await api.get(`${TRACE}/outline`)).body.spans;
    await api.post(IMPORT, { type: "span:start", span: root });
    expect(await outline()).toMatchObject([{ flag: "unfinished", durationMs: null, layer: "request" }]);
    await api.post(IMPORT, { type: "span:end", span: root });
    const other = await api.post(IMPORT, { type: "span:end", span: { ...root, name: "other" } });
    expect([other.status, other.body.rejected[0].reason]).toEqual([
      422,
      expect.stringContaining("the first is kept"),
    ]);
    expect(await outline()).toEqual([expect.not.objectContaining({ flag: "unfinished" })]);
    expect(await outline()).toMatchObject([{ name: "GET /", durationMs: 30 }]);
  });
});

describe("execution-tracer", () => {
  test("a file whose spans are all rejected leaves no step behind", async () => {
    const api = await newProject();
    const [, enter, exit] = executionRun("+a -a");
    expect((await api.post(IMPORT, [{ ...enter, at: "never" }, exit])).status).toBe(422);
    expect(await sql`select from trace_pieces where project_id = ${api.context.project.id}`).toHaveLength(0);
  });

  test("a node is nested only under one that wholly contains it", async () => {
    const api = await newProject();
    await api.post(IMPORT, executionRun("+a +b -b +c -a -c +d"));
    expect(await tree(api, RUN_ID)).toEqual(["webhook", "-a", "--b", "-c", "-d"]);
  });

  test.each([
    ["+a +a", {}, "enters a node that is already open"],
    ["+a -b", {}, "leaves a node that is not open"],
    ["+a !a +b", {}, "comes after an error"],
    ["+a -a", { step_id: 5 }, "does not follow the step before it"],
    ["+a -a", { env_id: "env_other" }, "has a different env_id"],
    ["+a -a", { env_id: undefined }, "has no env_id"],
    ["+a -a", { status: "paused" }, "has a status other than"],
  ])("in %s with %o, the last step %s", async (steps, change, breach) => {
    const api = await newProject();
    const records = executionRun(steps);
    Object.assign(records.at(-1), change);
    const { body } = await api.post(IMPORT, records);
    expect(body.warnings).toMatchObject([
      { index: records.length - 1, field: "step_id", reason: expect.stringContaining(breach) },
    ]);
    const replay = (await api.get(`/api/v1/traces/${RUN_ID}/steps`)).body.steps;
    expect(replay.map((step) => step.breach)).toEqual([
      ...records.slice(2).map(() => null),
      expect.stringContaining(breach),
    ]);
  });

  test("a run can be shared, and exported as OTLP that is taken again", async () => {
    const api = await newProject();
    await api.post(IMPORT, executionRun("+a -a"));
    expect((await api.post("/api/v1/shares", { traceId: RUN_ID })).status).toBe(200);
    const file = await api.get(`/api/v1/traces/${RUN_ID}/export/otlp`);
    expect((await api.post("/v1/traces", file.text)).body).toEqual({});
    expect(await api.all(`/api/v1/traces?attribute=execution.trace_id=${RUN_ID}`)).toMatchObject([
      { spanCount: 2, hasSteps: true },
    ]);
  });
});

test("a broken or foreign line spoils only itself, and is named", async () => {
  const api = await newProject();
  const lines = [JSON.stringify(otlp([span(1)])), "{broken", '{"hello":1}', JSON.stringify(otlp([span(2)]))];
  expect((await api.post(IMPORT, lines.join("\r\n"))).body).toMatchObject({
    accepted: 2,
    rejected: [
      { line: 2, reason: expect.stringContaining("not valid JSON") },
      { line: 3, reason: expect.stringContaining('members are ["hello"]') },
    ],
  });
});

describe.each([
  ["OTLP", TRACE_ID, otlp([span(1, { name: "café" })])],
  [
    "Zipkin",
    TRACE_ID,
    [{ traceId: TRACE_ID, id: spanId(1), name: "café", timestamp: MICROS, duration: 10_000 }],
  ],
  ["Ereo", TRACE_ID, ereoTrace([ereoSpan(1, { name: "café" })])],
  ["execution-tracer", RUN_ID, executionRun("+a -a").map((record) => ({ ...record, source: "café" }))],
])("a file of %s is read the same", (_format, traceId, file) => {
  const text = JSON.stringify(file, null, 2);
  test.each([
    ["in a Markdown fence", "", `\`\`\`json\n${text}\n\`\`\`\n`],
    ["under a comment", "", `// from staging\n${text}`],
    ["with numbers as text", "", text.replace(/: (\d+)/g, ': "$1"')],
    ["in a stated encoding", "?encoding=windows-1252", Buffer.from(text, "latin1")],
  ])("%s", async (_how, options, written) => {
    const api = await newProject();
    expect((await api.post(IMPORT + options, written)).body).toMatchObject({
      rejected: [],
      traceIds: [traceId],
    });
    expect(await api.all("/api/v1/traces")).toMatchObject([{ traceId, name: "café", durationMs: 10 }]);
  });
});

test("what is not a trace is refused as such: Jaeger's error, and with kind=traces a signal", async () => {
  const api = await newProject();
  const missing = {
    data: null,
    total: 0,
    limit: 0,
    offset: 0,
    errors: [{ code: 404, msg: "no such trace" }],
  };
  expect((await api.post(IMPORT, missing)).body.rejected[0].reason).toContain('error "no such trace"');
  const { status, body } = await api.post(`${IMPORT}?kind=traces`, ticket());
  expect([status, body.rejected[0].reason]).toEqual([422, expect.stringContaining("not OTLP")]);
});

test("a signal that mentions a trace is not a trace file", () => {
  const mention = { traceId: TRACE_ID, id: "1", spans: [], traces: [] };
  for (const signal of [observation(mention), ticket(mention), { type: "deploy", payload: mention }]) {
    expect(isTraceFile(JSON.stringify([signal]))).toBe(false);
  }
  expect(isTraceFile(JSON.stringify(executionRun("+a")).slice(0, 120))).toBe(true);
});

test("the sample runs load without a breach, and only once", async () => {
  const { context } = await newProject();
  const timeline = timelineEnding(new Date());
  expect(await loadSampleRuns(context, timeline)).toMatchObject({ accepted: 13, rejected: [], warnings: [] });
  expect(await loadSampleRuns(context, timeline)).toMatchObject({ accepted: 0, duplicates: 13 });
});
