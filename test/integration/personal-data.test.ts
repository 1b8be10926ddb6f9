import { expect, test } from "vitest";
import { listMembers } from "@/lib/access/list-members";
import { startReveal } from "@/lib/governance/personal-data";
import { execution, observation, otlp, span, spanId, STREAM, TRACE_ID } from "../support/builders";
import { toParquet } from "../support/parquet";
import { startApi } from "../support/server";

const { newProject, anonymous, sql } = await startApi();
const SIGNALS = "/api/v1/signals";
const PERSONAL = {
  pii: true,
  context_text: "secret note",
  entity_references: [{ type: "secret", id: "secret" }],
  tags: { secret: 1 },
};

async function projectWithPerson() {
  const api = await newProject();
  const event = observation(PERSONAL, { subject: "secret-person" });
  await api.post(SIGNALS, [event, observation({ subject: "pump" })]);
  return { api, event };
}

test("a masked subject is not listed and matches no filter, until an admin reveals it", async () => {
  const { api, event } = await projectWithPerson();
  await api.post("/api/v1/import", toParquet([{ ...event.data, subject: "secret-person" }]));
  const seen = async (query: string) => [
    (await api.get(`${SIGNALS}?${query}`)).text.includes("secret"),
    (await api.all(`${SIGNALS}?subject=secret-person&${query}`)).length,
    (await api.get(`/api/v1/streams/${STREAM}/series?subject=secret-person&${query}`)).body.count,
    (await api.get(`/api/v1/streams/${STREAM}/subjects?${query}`)).body.items,
  ];
  expect(await seen("")).toEqual([false, 0, 0, ["pump"]]);
  expect(await seen("reveal=true")).toEqual([true, 2, 2, ["pump", "secret-person"]]);
  expect((await api.get(`/api/v1/streams/${STREAM}/series`)).body.count).toBe(3);
  expect((await (await api.as("editor")).get(`${SIGNALS}?reveal=true`)).status).toBe(403);
  expect(await api.all("/api/v1/audit-events?action=reveal")).toHaveLength(4);
});

test("the OpenAPI document offers reveal on the routes that act on it, beside their own parameters", async () => {
  const { paths } = (await anonymous.get("/api/openapi.json")).body;
  const namesOf = ({ parameters = [] }) => parameters.map(({ name }) => name);
  expect(namesOf(paths[SIGNALS].get)).toEqual(expect.arrayContaining(["subject", "reveal"]));
  expect(namesOf(paths["/api/v1/records/{hash}"].get)).toEqual(["hash", "reveal"]);
  expect(namesOf(paths["/api/v1/search"].get)).not.toContain("reveal");
  // Fewer would mean that one of them has been renamed.
  const operations = Object.values(paths).flatMap(Object.values);
  expect(operations.filter((operation) => namesOf(operation).includes("reveal"))).toHaveLength(9);
});

test("a person's reveal is theirs alone, and runs out", async () => {
  const { api } = await projectWithPerson();
  const admin = await api.signedInAs("admin");
  const [{ id }] = await listMembers(api.context);
  const other = await api.signedInAs("admin");
  const sees = async (client) => (await client.get(`${SIGNALS}?project=${api.slug}`)).text.includes("secret");
  await startReveal({ ...api.context, actor: { kind: "user", id, role: "admin" } }, { reason: "Ticket 4" });
  expect([await sees(admin), await sees(other)]).toEqual([true, false]);
  await sql`update members set reveals_until = now() - interval '1 second' where user_id = ${id}`;
  expect(await sees(admin)).toBe(false);
});

test("a stored signal is sealed as its sealer sees it; sealed unmasked, the record needs a reveal", async () => {
  const { api, event } = await projectWithPerson();
  const certify = (query = "") =>
    api.post(
      `/v1/cer/ai/certify${query}`,
      execution({ storedSignals: [{ kind: "observation", source: event.source, id: event.id }] }),
    );
  const [masked, whole] = [await certify(), await certify("?reveal=true")];
  const [maskedPath, path] = [masked, whole].map(({ body }) => `/api/v1/records/${body.certificateHash}`);
  expect(masked.text).not.toContain("secret");
  expect((await api.get(maskedPath)).status).toBe(200);
  const { records } = (await api.post("/api/v1/erasures/preview", { kind: "subject", id: "secret-person" }))
    .body;
  expect(records.map(({ certificateHash }) => `/api/v1/records/${certificateHash}`)).toEqual([
    maskedPath,
    path,
  ]);

  expect((await api.get(path)).status).toBe(403);
  expect((await api.get(`${path}?reveal=true`)).text).toContain("secret-person");
  expect((await api.get(`${path}/proof`)).status).toBe(200);
  expect((await api.post(`${path}/publication`, { mode: "full" })).status).toBe(403);
  expect((await api.post(`${path}/publication`, { mode: "redacted" })).status).toBe(200);
});

test("an editor's evidence pack holds nothing RESTRICTED or personal, and verifies with or without a reveal", async () => {
  const { api, event } = await projectWithPerson();
  const traceparent = `00-${TRACE_ID}-${spanId(1)}-01`;
  const restricted = { stream_id: "com.example:vault", classification: "RESTRICTED", subject: "secret" };
  await api.post(SIGNALS, [observation(restricted, { traceparent }), observation(PERSONAL, { traceparent })]);
  await api.post("/v1/traces", otlp([span(1)]));
  const storedSignals = [{ kind: "observation", source: event.source, id: event.id }];
  await api.post("/v1/cer/ai/certify", execution({ traceId: TRACE_ID, storedSignals }));

  const path = `/api/v1/traces/${TRACE_ID}/evidence`;
  const packs = [await (await api.as("editor")).post(path, {}), await api.post(`${path}?reveal=true`, {})];
  expect(packs[0].text).toContain("[masked]");
  expect(packs.map(({ text }) => text.includes("secret"))).toEqual([false, true]);
  for (const { body } of packs)
    expect((await anonymous.post("/v1/cer/verify", body)).body).toMatchObject({
      verdict: "verified",
      warnings: [],
    });

  await api.post("/api/v1/erasures", { kind: "subject", id: "secret", reason: "Asked" });
  expect(await sql`select from signal_traces where project_id = ${api.context.project.id}`).toHaveLength(1);
});
