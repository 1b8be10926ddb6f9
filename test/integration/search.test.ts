import { expect, test } from "vitest";
import { DEPTHS } from "@/lib/search/schemas";
import { execution, observation, otlp, sealed, span, STREAM, ticket, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";

const { newProject, sql } = await startApi();
const api = await newProject();
const viewer = await api.as("viewer");
const record = sealed({ executionId: "exec-77", output: "A voucher worth 100%." });
const secret = observation({
  stream_id: "a.b:vault",
  classification: "RESTRICTED",
  subject: "vault-door",
  context_text: "vault opened",
});
const about = (word: string) => ({
  subject: `${word}-1`,
  context_text: `${word} called`,
  entity_references: [{ type: "user", id: `${word}-id` }],
});
await api.post("/api/attest", record);
await api.post(
  "/v1/cer/ai/certify",
  execution({
    input: "Is the vault shut?",
    signals: [{ type: "reading", source: "s", payload: secret.data }],
  }),
);
await api.post("/v1/traces", otlp([span(1, { name: "POST /checkout" })]));
await api.post("/api/v1/signals", [
  secret,
  observation({ subject: "Pump-7", context_text: "Valve was replaced" }),
  observation({ ...about("private"), tags: { who: "private" }, pii: true }),
  observation(about("public")),
  ticket({ id: "t-1", summary: "Café order is late" }),
]);

const search = async (client, q: string, depth = "recent") =>
  (await client.get(`/api/v1/search?${new URLSearchParams({ q, depth })}`)).body;
const found = async (client, q: string) =>
  (await search(client, q)).items.map(({ kind, id }) => `${kind} ${id}`);
const RECORD = `record ${record.certificateHash}`;

test.each([
  [record.certificateHash, RECORD],
  [record.certificateHash.slice(7, 19).toUpperCase(), RECORD],
  ["exec-77", RECORD],
  ["100% voucher", RECORD],
  ["%", RECORD],
  [TRACE_ID, `trace ${TRACE_ID}`],
  [TRACE_ID.slice(0, 8), `trace ${TRACE_ID}`],
  ["checkout", `trace ${TRACE_ID}`],
  ["example:LEV", `stream ${STREAM}`],
  ["pump", `subject ${STREAM}`],
  ["ump-7", `subject ${STREAM}`],
  ["valve", `observation ${STREAM}`],
  ["public-id", `observation ${STREAM}`],
  ["cafe late", "ticket t-1"],
])("%s finds %s and nothing else, in its own project alone", async (q, hit) => {
  expect(await found(viewer, q)).toEqual([hit]);
  expect(await found(await newProject(), q)).toEqual([]);
});

test("classification hides a stream, its subjects and its records; personal data is found by nobody", async () => {
  expect((await search(api, "vault")).items.map(({ kind }) => kind)).toEqual(["record", "stream", "subject"]);
  for (const q of ["vault", "vault-door", "opened"]) expect(await found(viewer, q), q).toEqual([]);
  for (const q of ["private", "private-1", "private called", "private-id"])
    expect(await found(api, q), q).toEqual([]);
});

test("an erased record is found by its hash or execution id, by whoever could see it before", async () => {
  const own = await newProject();
  const signals = [{ type: "reading", source: "s", payload: secret.data }];
  const { certificateHash: id } = (
    await own.post("/v1/cer/ai/certify", execution({ executionId: "gone-1", signals }))
  ).body;
  await own.post("/api/v1/erasures", { kind: "record", id, reason: "Asked" });
  for (const q of [id, "gone-1"]) {
    expect((await search(own, q)).items, q).toMatchObject([{ id, title: "Erased record", isExact: true }]);
    for (const outsider of [await own.as("editor"), api]) expect(await found(outsider, q), q).toEqual([]);
  }
  expect(await found(own, id.slice(7, 15))).toEqual([`record ${id}`]);
});

test.each(["", " ", "a\0", "x".repeat(513)])("an unusable query is refused by name: %#", async (q) => {
  expect((await search(api, q)).details[0].field).toBe("q");
});

test("text is read only in the latest rows unless asked, while ids and subjects are found at any age", async () => {
  const old = await newProject();
  await old.post("/v1/traces", otlp([span(1, { name: "ancient" })]));
  await old.post("/api/v1/signals", [
    observation({ subject: "elder" }),
    ...Array.from({ length: DEPTHS.recent }, (_, n) =>
      observation({ subject: `s${n}`, timestamp: "2026-04-01T00:00:00Z" }),
    ),
  ]);
  await sql`
    insert into traces (project_id, trace_id, name, service, name_rank, listed_ns, span_count, error_count, model_span_count)
    select ${old.context.project.id}, md5(n::text), 'new', '', '', 1872366400000000000, 1, 0, 0
    from generate_series(1, ${DEPTHS.recent}::int) as n`;
  expect(await search(old, "ancient")).toEqual({ items: [], isPartial: true });
  expect(await search(old, "ancient", "deep")).toMatchObject({ items: [{ id: TRACE_ID }], isPartial: false });
  expect(await found(old, TRACE_ID)).toEqual([`trace ${TRACE_ID}`]);
  expect(await found(old, "eld")).toEqual([`subject ${STREAM}`]);
});
