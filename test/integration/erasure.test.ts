import { expect, test } from "vitest";
import { erasedRecords } from "@/db/schema";
import { applyRetention } from "@/lib/governance/apply-retention";
import { recordErasureHash } from "@/lib/governance/erasure-entries";
import { auditProject } from "@/lib/log/audit-project";
import {
  execution,
  observation,
  otlp,
  sealed,
  span,
  spanId,
  STREAM,
  ticket,
  TRACE_ID,
} from "../support/builders";
import { toParquet } from "../support/parquet";
import { startApi } from "../support/server";

const { newProject, anonymous, sql } = await startApi();
const SIGNALS = "/api/v1/signals";
const erase = (api, kind: string, id: string) =>
  api.post("/api/v1/erasures", { kind, id, reason: "Request 7" });
const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toISOString();

/** Every table of the database, so that one added later is looked at too. */
async function tablesHolding(text: string) {
  const holding = [];
  for (const { tablename } of await sql`select tablename from pg_tables where schemaname = 'public'`) {
    const rows = await sql`select from ${sql(tablename)} as row where strpos(row::text, ${text}) > 0 limit 1`;
    if (rows.length > 0) holding.push(tablename);
  }
  return holding;
}

async function rollupsOf({ context }) {
  return sql`
    select width_seconds, starts_at::text, count, missing, min, max, sum::float8, suspect, estimated, uncertainty
    from rollups where project_id = ${context.project.id} order by 1, 2`;
}

/** Seven minutes apart, over days, with nulls and qualities among them. */
const readings = (count: number, fieldsOf) =>
  Array.from({ length: count }, (_, n) =>
    observation({
      timestamp: new Date(Date.UTC(2026, 2, 1) + Math.floor(n / 3) * 420_000).toISOString(),
      value: n % 11 === 0 ? null : (n * 37) % 101,
      quality: n % 5 === 0 ? "SUSPECT" : undefined,
      uncertainty: n % 7,
      ...fieldsOf(n),
    }),
  );

test("erasing a subject leaves no trace of it, and totals as if it had never been sent, while others write", async () => {
  const [api, clean, other] = [await newProject(), await newProject(), await newProject()];
  const events = readings(1500, (n) =>
    n % 4 === 0 || n > 1200 ? { subject: "leaver-1", value: 1000 + n, pii: true } : { subject: "stayer" },
  );
  const meanwhile = readings(600, () => ({ subject: "late" }));
  await api.post(SIGNALS, events);
  const batch = readings(5, () => ({ subject: "leaver-1", context_text: "about leaver-1" }));
  await api.post(SIGNALS, toParquet(batch.map(({ data }) => data)), {
    "content-type": "application/vnd.apache.parquet",
  });
  const theirs = events.filter(({ data }) => data.subject === "leaver-1");
  await clean.post(SIGNALS, [...events.filter((event) => !theirs.includes(event)), ...meanwhile]);
  await other.post(SIGNALS, observation({ subject: "stayer" }));

  const expected = { removed: { observations: theirs.length + 5 }, records: [] };
  expect((await api.post("/api/v1/erasures/preview", { kind: "subject", id: "leaver-1" })).body).toEqual(
    expected,
  );
  const writes = [0, 1, 2, 3, 4, 5].map((n) => api.post(SIGNALS, meanwhile.slice(n * 100, n * 100 + 100)));
  const [erased] = await Promise.all([erase(api, "subject", "leaver-1"), ...writes]);
  expect(erased.body).toEqual(expected);
  expect(await rollupsOf(api)).toEqual(await rollupsOf(clean));
  expect(await tablesHolding("leaver-1")).toEqual([]);

  await erase(api, "subject", "stayer");
  expect(await other.all(SIGNALS)).toHaveLength(1);
});

test("erasing a trace takes its pieces, its own resource and its links, and names its records", async () => {
  const api = await newProject();
  const kept = "f".repeat(32);
  await api.post("/v1/traces", otlp([span(1, { name: "doomed-2" })], { "host.name": "doomed-2" }));
  await api.post("/v1/traces", otlp([span(2), span(1, { traceId: kept })]));
  await api.post("/api/v2/spans", [{ traceId: TRACE_ID, id: spanId(3), name: "doomed-2" }]);
  const { url } = (await api.post("/api/v1/shares", { traceId: TRACE_ID })).body;
  const { certificateHash } = (await api.post("/v1/cer/ai/certify", execution({ traceId: TRACE_ID }))).body;
  expect(await tablesHolding("doomed-2")).toEqual(expect.arrayContaining(["span_origins", "trace_pieces"]));

  expect((await erase(api, "trace", ` ${TRACE_ID} `)).body).toMatchObject({
    removed: { spans: 3, shareLinks: 1 },
    records: [{ certificateHash }],
  });
  expect(await tablesHolding("doomed-2")).toEqual([]);
  expect((await anonymous.get(`/api/v1/shared/${url.split("/s/")[1]}/outline`)).status).toBe(404);
  expect((await api.get(`/api/v1/traces/${kept}/spans`)).body.items).toHaveLength(1);
  expect((await erase(api, "trace", TRACE_ID)).status).toBe(404);
});

async function publishedRecord(fields = {}) {
  const api = await newProject();
  const bundle = sealed(fields);
  const hash = bundle.certificateHash;
  await api.post("/api/attest", bundle);
  await api.post(`/api/v1/records/${hash}/publication`, { mode: "full" });
  return { api, bundle, hash, path: `/api/v1/records/${hash}`, id: api.context.project.id };
}

test("an erased record keeps its hash, receipt and entry, reads as erased, and cannot come back", async () => {
  const { api, bundle, hash, path } = await publishedRecord({ input: "private-3", executionId: "private-3" });
  const { body: held } = await api.get(path);
  await api.post(`${path}/reviews`, { decision: "approve", comment: "private-3" });
  expect((await erase(api, "record", `${hash} `)).body.removed).toEqual({ records: 1, reviews: 1 });
  expect(await tablesHolding("private-3")).toEqual([]);

  const gone = { status: 410, body: { error: "ERASED" } };
  expect(await api.get(path)).toMatchObject(gone);
  expect(await anonymous.get(`/v1/cer/public?certificate_hash=${hash}`)).toMatchObject(gone);
  expect(await api.post("/api/attest", bundle)).toMatchObject(gone);
  expect((await api.get(`${path}/proof`)).body.entry).toBe(held.logProof.entry);
  const { body: remains } = await api.get(`${path}/erasure`);
  expect(remains).toMatchObject({ state: "erased", cause: "request", proof: { receipt: held.receipt } });
  for (const file of [remains.proof, held])
    expect((await anonymous.post("/v1/cer/verify", file)).body.verdict).toBe("verified");
  expect(await auditProject(api.context)).toMatchObject({
    ok: true,
    findings: [{ kind: "erased", certificateHash: hash }],
  });

  expect(await api.all("/api/v1/public-links")).toMatchObject([{ id: hash }]);
  await api.send("DELETE", `${path}/publication`);
  expect((await anonymous.get(`/v1/cer/public?certificate_hash=${hash}`)).status).toBe(404);
});

test.each([
  ["no entry", undefined],
  [
    "an entry past the checkpoint",
    ({ id }, forged) => sql`insert into log_entries values (${id}, 2, 'erasure', ${forged}, '00')`,
  ],
  [
    "an entry in place of another",
    ({ id }, forged) =>
      sql`update log_entries set kind = 'erasure', hash = ${forged} where project_id = ${id} and index = 1`,
  ],
])("a deletion dressed as an erasure, with %s, reads as tampering", async (_what, forge) => {
  const record = await publishedRecord();
  const { api, hash, path, id } = record;
  const row = {
    certificateHash: hash,
    executionKey: crypto.randomUUID(),
    classification: "PUBLIC",
    receiptText: "{}",
    cause: "request",
    erasedAt: new Date(0),
  };
  await sql`delete from records where project_id = ${id}`;
  await api.context.db.insert(erasedRecords).values({ ...row, projectId: id, publishedAt: new Date() });
  await forge?.(record, recordErasureHash(row));
  expect((await api.get(`${path}/erasure`)).body.state).toBe("deleted");
  expect((await api.get(path)).body.error).toBe("LOG_BROKEN");
  expect((await auditProject(api.context)).ok).toBe(false);
});

test("retention is off at first, waits for a hold, and then removes exactly what it previewed", async () => {
  const [api, clean] = [await newProject(), await newProject()];
  const { id } = api.context.project;
  const [old, young] = [40, 20].map((days) => observation({ timestamp: daysAgo(days), value: days }));
  async function send(name: string, traceId: string) {
    await api.post(SIGNALS, [ticket({ summary: name })]);
    await api.post(SIGNALS, [{ type: name, source: "tests" }]);
    await api.post("/v1/traces", otlp([span(1, { traceId, name })]));
    await api.post("/api/attest", sealed({ input: name }));
  }
  await api.post(SIGNALS, [old, young]);
  await clean.post(SIGNALS, young);
  await send("aged-4", TRACE_ID);
  const times = {
    operational_signals: "last_seen_at",
    context_collections: "received_at",
    traces: "last_received_at",
    records: "attested_at",
  };
  for (const [table, time] of Object.entries(times))
    await sql`update ${sql(table)} set ${sql(time)} = now() - interval '40 days' where project_id = ${id}`;
  await send("fresh-4", "f".repeat(32));

  const policy = (days: number) => ({
    observations: days,
    operational: days,
    context: days,
    traces: days,
    records: days,
  });
  const preview = async (days: number) => (await api.post("/api/v1/retention/preview", policy(days))).body;
  await applyRetention(api.context);
  await api.post("/api/v1/legal-hold", { reason: "Case 12" });
  await api.post("/api/v1/retention", policy(30));
  await applyRetention(api.context);
  expect(await preview(30)).toEqual(policy(1));
  expect(await erase(api, "trace", TRACE_ID)).toMatchObject({
    status: 409,
    text: expect.stringContaining("legal hold"),
  });

  await api.send("DELETE", "/api/v1/legal-hold");
  await Promise.all([applyRetention(api.context), applyRetention(api.context)]);
  expect(await preview(30)).toEqual(policy(0));
  expect(await tablesHolding("aged-4")).toEqual([]);
  expect(await tablesHolding("fresh-4")).toEqual(expect.arrayContaining(Object.keys(times)));
  expect(await rollupsOf(api)).toEqual(await rollupsOf(clean));
  expect((await api.get(`/api/v1/streams/${STREAM}/series`)).body).toMatchObject({ count: 1, max: 20 });
  expect(await api.all("/api/v1/audit-events?action=retention.run")).toHaveLength(5);
  expect(await auditProject(api.context)).toMatchObject({
    ok: true,
    findings: [{ kind: "erased", detail: expect.stringContaining("retention") }],
  });
  expect((await api.post("/api/v1/retention", { traces: 0 })).body.details).toMatchObject([
    { field: "traces" },
  ]);
});
