import { expect, test } from "vitest";
import { observation, otlp, sealed, span, ticket } from "../support/builders";
import { startApi } from "../support/server";

const { newProject, sql } = await startApi();
const HOUR = "from=2026-03-01T12:00:00Z&to=2026-03-01T12:59:59Z";
const traceId = (number: number) => number.toString(16).padStart(32, "0");
const call = (model: string, tokens: number) => ({
  "gen_ai.request.model": model,
  "gen_ai.usage.input_tokens": tokens,
  "gen_ai.usage.output_tokens": 1,
});

test("each figure counts the range's rows, and its list's filter gives those rows", async () => {
  const api = await newProject();
  const times = ["11:59:59.999999", "12:00:00", "12:59:59.999999", "13:00:00"].map(
    (time) => `2026-03-01T${time}Z`,
  );
  await api.post("/api/v1/signals", [
    ...times.map((timestamp) => observation({ timestamp })),
    observation({ stream_id: "a.b:secret", classification: "RESTRICTED" }),
    ...times.map((observed_at) => ticket({ observed_at, severity: "critical" })),
    ticket({ severity: "critical", status: "archived" }),
  ]);
  await api.post(
    "/v1/traces",
    otlp([
      ...Array.from({ length: 100 }, (_, n) =>
        span(1, { traceId: traceId(n + 1), to: n + 1, status: { code: n < 3 ? 2 : 0 } }),
      ),
      span(2, { traceId: traceId(50), parent: 1, attributes: call("wrapper", 99) }),
      span(3, { traceId: traceId(50), parent: 2, attributes: call("m", 10) }),
      span(4, { traceId: traceId(50), parent: 1, attributes: call("m-mini", 5) }),
      span(2, { traceId: traceId(51), parent: 1, attributes: call("m-mini", 7) }),
      span(1, { traceId: traceId(500), from: 3_600_000, to: 3_600_001 }),
    ]),
  );

  const { body } = await api.get(`/api/v1/overview?${HOUR}`);
  expect(body).toMatchObject({
    to: "2026-03-01T12:59:59.999999Z",
    observations: { total: 3, buckets: [2, ...Array(28).fill(0), 1] },
    tickets: { total: 3 },
    openCritical: { inRange: 2, atAnyTime: 4 },
    traces: { total: 100, oneIn: 1 },
    failedTraces: { total: 3 },
    latency: { whole: { p50: 50, p95: 95, p99: 99 } },
  });
  expect(body.models.items).toEqual([
    { model: "m-mini", calls: 2, inputTokens: 12, outputTokens: 2 },
    { model: "m", calls: 1, inputTokens: 10, outputTokens: 1 },
  ]);
  const listed = {
    "signals?kind=operational&severity=critical&open=true": 2,
    'traces?model="m"': 1,
    "traces?minDurationMs=95": 6,
  };
  for (const [list, count] of Object.entries(listed))
    expect(await api.all(`/api/v1/${list}&from=${body.from}&to=${body.to}`), list).toHaveLength(count);

  const viewed = await (await api.as("viewer")).get(`/api/v1/overview?${HOUR}`);
  expect(viewed.body.observations.total).toBe(2);
  expect(viewed.text).not.toContain("secret");
  for (const range of ["last=all", "from=0001-01-01T00:00:00Z&to=9999-12-31T23:59:59Z"])
    expect((await api.get(`/api/v1/overview?${range}`)).body, range).toMatchObject({
      observations: { total: 5 },
      traces: { total: 101 },
    });
});

test("a crowded range is estimated and says so, rare errors stay exact, and all can be counted", async () => {
  const api = await newProject();
  await sql`
    insert into traces (project_id, trace_id, name, service, name_rank, listed_ns, span_count, error_count, model_span_count)
    select ${api.context.project.id}, md5(n::text), '', '', '', 1772366400000000000 + n * 1000000::bigint, 1, (n <= 7)::int, 0
    from generate_series(1, 20000) as n`;
  const { traces, failedTraces } = (await api.get(`/api/v1/overview?${HOUR}`)).body;
  expect([traces.oneIn, failedTraces.oneIn, failedTraces.total]).toEqual([10, 1, 7]);
  expect(Math.abs(traces.total / 20_000 - 1)).toBeLessThan(0.06);
  expect((await api.get(`/api/v1/overview?${HOUR}&exact=true`)).body.traces).toMatchObject({
    total: 20_000,
    oneIn: 1,
  });
});

test.each([
  ["from=2026-03-01T12:00:00Z", "to"],
  ["from=2026-03-02T00:00:00Z&to=2026-03-01T00:00:00Z", "from"],
  [`${HOUR}&last=1h`, "last"],
])("the range %s is refused for its %s", async (range, field) => {
  const { status, body } = await (await newProject()).get(`/api/v1/overview?${range}`);
  expect([status, body.details[0].field]).toEqual([400, field]);
});

test("the last audit is kept, and only an admin learns which record failed it", async () => {
  const api = await newProject();
  const record = sealed();
  const lastAudit = async (client) => (await client.get("/api/v1/overview")).body.log.lastAudit;
  await api.post("/api/attest", record);
  expect(await lastAudit(api)).toBeNull();
  await api.post("/api/v1/log/audit", {});
  expect(await lastAudit(api)).toMatchObject({ ok: true, faultCount: 0 });

  await sql`update records set bundle_text = replace(bundle_text, 'Yes.', 'No.') where project_id = ${api.context.project.id}`;
  await api.post("/api/v1/log/audit", {});
  expect(await lastAudit(api)).toMatchObject({
    ok: false,
    faults: [{ certificateHash: record.certificateHash }],
  });
  expect(await lastAudit(await api.as("viewer"))).toMatchObject({ ok: false, faultCount: 1, faults: [] });
});
