import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { changeRole, removeMember } from "@/lib/access/change-member";
import { createKey } from "@/lib/access/create-key";
import { listMembers } from "@/lib/access/list-members";
import { revokeKey } from "@/lib/access/revoke-key";
import { signIn } from "@/lib/access/sessions";
import { logPendingEvents } from "@/lib/audit/log-pending-events";
import { auditProject } from "@/lib/log/audit-project";
import { otlp, sealed, span, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";

const { newProject, sql } = await startApi();
const EVENTS = "/api/v1/audit-events";
const viewerKey = (context, name = "k") => createKey(context, { name, role: "viewer" });

test("each change and each export is an event with an entry in the log, and a refusal is none", async () => {
  const api = await newProject();
  const { context } = api;
  await api.post("/v1/traces", otlp([span(1)]));
  const record = `/api/v1/records/${(await api.post("/api/attest", sealed())).body.certificateHash}`;

  await api.signedInAs("editor");
  const [{ id, email }] = await listMembers(context);
  await signIn(context, "test", { email, password: "wrong" }).catch(() => {});
  await changeRole(context, { id, role: "viewer" });
  await removeMember(context, { id });
  const key = await viewerKey(context);
  await Promise.all([revokeKey(context, key), revokeKey(context, key)]);
  const share = (await api.post("/api/v1/shares", { traceId: TRACE_ID })).body;
  await api.post(`${record}/publication`, { mode: "proof" });
  expect(await api.all("/api/v1/public-links?limit=1")).toMatchObject([
    { kind: "record", mode: "proof" },
    { kind: "share", id: share.id, target: TRACE_ID, mode: "redacted" },
  ]);
  await api.send("DELETE", `/api/v1/shares/${share.id}`);
  await api.send("DELETE", `${record}/publication`);
  expect(await api.all("/api/v1/public-links")).toEqual([]);
  await api.get("/api/v1/signals?format=csv&subject=someone&reveal=true");
  await api.get(`/api/v1/traces/${TRACE_ID}/export/otlp`);
  await api.get(`/api/v1/traces/${TRACE_ID}/export/nonsense`);
  await api.post("/api/v1/shares", { traceId: "f".repeat(32) });

  const events = (await api.all(`${EVENTS}?limit=5`)).toReversed();
  expect(events.map(({ action }) => action).join(" ")).toBe(
    "member.add account.sign-in account.sign-in-failed member.role member.remove key.create key.revoke " +
      "share.create record.publish share.revoke record.withdraw reveal.request export.signals export.trace",
  );
  expect(events.map(({ state, logIndex }) => [state, logIndex])).toEqual(
    events.map((_, n) => ["logged", n + 1]),
  );
  expect(events[1].actor).toEqual({ kind: "user", id, name: email });
  expect(events[3]).toMatchObject({ subject: email, details: { from: "editor", to: "viewer" } });
  expect(JSON.stringify(events)).not.toMatch(/someone|att_|shr_/);
  expect(await api.all(`${EVENTS}?action=key`)).toHaveLength(2);
  expect(await api.all(`${EVENTS}?action=account.sign-in&q=${email.toUpperCase()}`)).toHaveLength(1);
  expect(await auditProject(context)).toMatchObject({ ok: true, records: 1, findings: [] });
});

test("an export holds every match, runs no formula, and is itself an event", async () => {
  const api = await newProject();
  await viewerKey(api.context, '=1+1,"x"');
  const rows = parse((await api.get(`${EVENTS}?format=csv`)).text, { columns: true, bom: true });
  expect(rows).toMatchObject([{ action: "key.create", subject: `'=1+1,"x"`, state: "logged" }]);
  const [latest] = await api.all(EVENTS);
  expect(latest).toMatchObject({ action: "export.audit", actor: { kind: "key", name: "admin" } });
});

test.each([
  [
    "an edit",
    (id) => sql`update audit_events set actor_name = 'else' where project_id = ${id}`,
    "edited",
    "key.create",
  ],
  ["a deletion", (id) => sql`delete from audit_events where project_id = ${id}`, "deleted", "index 0"],
  [
    "an edit passed off as pending",
    (id) => sql`update audit_events set hash = 'other', is_pending = true where project_id = ${id}`,
    "deleted",
    "index 0",
  ],
])("the audit names %s of an event", async (_what, tamper, kind, words) => {
  const api = await newProject();
  await viewerKey(api.context);
  await tamper(api.context.project.id);
  const { ok, findings } = await auditProject(api.context);
  expect([ok, findings[0]]).toMatchObject([false, { kind, detail: expect.stringContaining(words) }]);
  expect((await api.all(EVENTS)).filter(({ state }) => state !== "altered")).toEqual([]);
});

test("a change is undone if its event cannot be written", async () => {
  const { context } = await newProject();
  await sql`alter table audit_events add constraint refuse check (subject <> 'doomed')`;
  await expect(viewerKey(context, "doomed")).rejects.toThrow();
  expect(await sql`select from api_keys where name = 'doomed'`).toHaveLength(0);
  expect((await auditProject(context)).logSize).toBe(0);
});

test("a damaged log does not stop a revocation, whose event is logged late once it is mended", async () => {
  const api = await newProject();
  const { id } = api.context.project;
  const key = await viewerKey(api.context);
  const [{ checkpoint }] = await sql`select checkpoint from logs where project_id = ${id}`;
  await sql`update logs set checkpoint = 'forged' where project_id = ${id}`;
  await revokeKey(api.context, key);
  await logPendingEvents(api.context);
  expect((await api.all(EVENTS))[0]).toMatchObject({ action: "key.revoke", state: "pending" });

  await sql`update logs set checkpoint = ${checkpoint} where project_id = ${id}`;
  await Promise.all([logPendingEvents(api.context), logPendingEvents(api.context)]);
  expect((await api.all(EVENTS))[0]).toMatchObject({ state: "logged-late", logIndex: 1 });
  expect(await auditProject(api.context)).toMatchObject({ ok: true, findings: [] });
});
