import { createHmac } from "node:crypto";
import { symmetricEncrypt } from "better-auth/crypto";
import { describe, expect, test } from "vitest";
import { applyRetention } from "@/lib/governance/apply-retention";
import { startApi } from "../support/server";

const { newProject, anonymous, sql } = await startApi();
const TIME = "2026-03-01T12:00:00Z";

const alert = (fields = {}) => ({
  labels: { alertname: "Disk full", severity: "warning" },
  fingerprint: "f",
  startsAt: TIME,
  status: "firing",
  ...fields,
});
const incident = (data = {}, occurred_at = TIME) => ({
  event: {
    event_type: "incident.triggered",
    occurred_at,
    data: { type: "incident", id: "P1X", title: "Down", priority: { summary: "P1" }, ...data },
  },
});
const ISSUE = {
  issue: { number: 1, title: "Typo", labels: [{ name: "low" }, { name: "Priority: P0" }] },
  repository: { full_name: "example/docs" },
};

const sign = (secret: string, text: string, encoding = "hex") =>
  createHmac("sha256", secret).update(text).digest(encoding);
const bearer = (secret) => ({ authorization: `Bearer ${secret}` });
const pagerDuty = (secret, body) => ({ "x-pagerduty-signature": `v1=00, v1=${sign(secret, body)}` });
const gitHub = (secret, body) => ({
  "x-github-event": "issues",
  "x-hub-signature-256": `sha256=${sign(secret, body)}`,
});

const grafanaAt = (minutes) => (secret, body) => {
  const time = String(Math.floor(Date.now() / 1000) + minutes * 60);
  return {
    "x-grafana-alerting-timestamp": time,
    "x-grafana-alerting-signature": sign(secret, `${time}:${body}`),
  };
};
const zendeskAt = (minutes) => (secret, body) => {
  const time = new Date(Date.now() + minutes * 60_000).toISOString();
  return {
    "x-zendesk-webhook-signature-timestamp": time,
    "x-zendesk-webhook-signature": sign(secret, time + body, "base64"),
  };
};

async function connect(source: string, signer, settings = {}) {
  const api = await newProject();
  const { id, url, secret } = (await api.post("/api/v1/connections", { name: "Test", source, ...settings }))
    .body;
  const path = new URL(url).pathname;
  const deliver = (payload, headers = {}, key = secret) => {
    const body = typeof payload === "string" ? payload : JSON.stringify(payload, null, 1);
    return anonymous.post(path, body, { ...signer(key, body), ...headers });
  };
  return {
    api,
    id,
    path,
    secret,
    deliver,
    inbox: () => api.all("/api/v1/inbox"),
    deliveries: () => api.all(`/api/v1/connections/${id}/deliveries`),
  };
}

describe.each([
  ["alertmanager", "a bearer token", { alerts: [alert()] }, bearer],
  [
    "alertmanager",
    "a password",
    { alerts: [alert()] },
    (secret) => ({ authorization: `Basic ${btoa(`any:${secret}`)}` }),
  ],
  [
    "grafana",
    "a signature",
    { orgId: 1, alerts: [alert()] },
    (secret, body) => ({ "x-grafana-alerting-signature": sign(secret, body) }),
  ],
  ["grafana", "a timed signature", { orgId: 1, alerts: [alert()] }, grafanaAt(0)],
  ["pagerduty", "several signatures", incident(), pagerDuty],
  ["zendesk", "a timed signature", { ticket: { id: 7, subject: "Hjälp" } }, zendeskAt(0)],
  ["github", "a signature", ISSUE, gitHub],
])("%s with %s", (source, _proof, payload, signer) => {
  test("is stored only with the connection's secret, and each attempt is logged", async () => {
    const { deliver, path, inbox, deliveries } = await connect(source, signer, { domain: "shop" });
    expect((await anonymous.post(path, payload)).status).toBe(401);
    expect((await deliver(payload, {}, "another secret")).status).toBe(401);
    expect(await inbox()).toEqual([]);
    expect((await deliver(payload)).body.accepted).toBe(1);
    expect((await deliver(payload)).body.duplicates).toBe(1);
    expect(await inbox()).toMatchObject([
      { timesSeen: 2, signal: { source: { name: source }, domain: { name: "shop" } } },
    ]);
    expect((await deliveries()).map(({ outcome, excerpt }) => [outcome, excerpt !== null])).toEqual([
      ["stored", true],
      ["stored", true],
      ["unauthorised", false],
      ["unauthorised", false],
    ]);
  });
});

test.each([
  ["grafana", grafanaAt, { orgId: 1, alerts: [alert()] }],
  ["zendesk", zendeskAt, { ticket: { id: 7 } }],
])("%s: a well-signed delivery is refused if its time is far from now", async (source, signerAt, payload) => {
  let minutes;
  const { deliver, inbox } = await connect(source, (secret, body) => signerAt(minutes)(secret, body));
  for (minutes of [-20, 20])
    expect(await deliver(payload)).toMatchObject({
      status: 401,
      body: { message: expect.stringContaining("within 15 minutes") },
    });
  minutes = -10;
  await deliver(payload);
  expect(await inbox()).toMatchObject([{ timesSeen: 1 }]);
});

test("another sender's body is not mistaken for Grafana's legacy format", async () => {
  const { deliver } = await connect("alertmanager", bearer);
  expect((await deliver(ISSUE)).body.rejected[0].reason).toContain("not a body that Alertmanager");
  expect((await deliver({ evalMatches: [] })).body.rejected[0].reason).toContain("legacy");
});

test("a repeat brings new words and keeps our status, a stale one changes nothing", async () => {
  const { api, deliver, inbox } = await connect("pagerduty", pagerDuty, { p1IsCritical: true });
  await deliver(incident());
  const [{ signal: first }] = await inbox();
  expect(first.severity).toBe("critical");
  await api.post("/api/v1/inbox/status", { ids: [first.id], status: "processing" });
  await deliver(
    incident({ title: "Slow", status: "resolved", priority: null, urgency: "low" }, "2026-03-01T14:00:00Z"),
  );
  await deliver(incident({ title: "Stale" }, "2026-03-01T13:00:00Z"));
  const { id, observed_at, fingerprint } = first;
  expect(await api.all("/api/v1/inbox?q=slow&severity=low")).toMatchObject([
    {
      timesSeen: 3,
      signal: {
        id,
        observed_at,
        fingerprint,
        summary: "Slow",
        status: "processing",
        metadata: { source_status: "resolved" },
      },
    },
  ]);
  const detail = `/api/v1/inbox/signals/${id}`;
  expect((await api.get(detail)).body.receivedText).toContain('"title": "Slow"');
  expect((await (await api.as("editor")).get(detail)).body.receivedText).toBeNull();
});

test("a later firing is a new signal, and one bad alert does not sink the others", async () => {
  const { deliver, inbox } = await connect("alertmanager", bearer);
  const alerts = [alert(), alert({ startsAt: "soon" }), alert({ startsAt: "2026-03-02T12:00:00Z" })];
  expect((await deliver({ alerts, truncatedAlerts: 2 })).body).toMatchObject({
    accepted: 2,
    rejected: [{ field: "records.1.observed_at" }],
    warnings: [{ field: "truncatedAlerts" }],
  });
  await Promise.all([1, 2, 3, 4].map(() => deliver({ alerts: [alert()] })));
  expect((await inbox()).map(({ timesSeen }) => timesSeen)).toEqual([1, 5]);
});

test("GitHub may send a form, and its other events make nothing", async () => {
  const { deliver, inbox, deliveries } = await connect("github", gitHub);
  expect((await deliver(ISSUE, { "x-github-event": "ping" })).status).toBe(200);
  expect((await deliver("{oops")).status).toBe(400);
  await deliver(String(new URLSearchParams({ payload: JSON.stringify(ISSUE) })));
  expect(await inbox()).toMatchObject([
    { timesSeen: 1, signal: { severity: "critical", tags: ["low", "priority-p0"] } },
  ]);
  expect((await deliveries()).map(({ outcome }) => outcome)).toEqual(["stored", "rejected", "ignored"]);
});

test("a secret is not stored in the clear, can be replaced, and a revoked connection is gone", async () => {
  const { api, id, secret, deliver } = await connect("alertmanager", bearer);
  expect(
    JSON.stringify([await sql`select * from connections`, await api.all("/api/v1/connections")]),
  ).not.toContain(secret);
  const replaced = "chosen by the other side";
  await api.post(`/api/v1/connections/${id}/secret`, { secret: replaced });
  expect((await deliver({ alerts: [] })).status).toBe(401);
  expect((await deliver({ alerts: [] }, {}, replaced)).status).toBe(200);
  await api.send("DELETE", `/api/v1/connections/${id}`);
  expect((await deliver({ alerts: [] }, {}, replaced)).status).toBe(404);
});

test("a secret from before the session secret changed is named as the fault, until it is replaced", async () => {
  const { api, id, secret, deliver, deliveries } = await connect("alertmanager", bearer);
  const underAnother = await symmetricEncrypt({ key: "an earlier session secret", data: secret });
  await sql`update connections set encrypted_secret = ${underAnother} where id = ${id}`;
  expect((await deliver({ alerts: [alert()] })).status).toBe(503);
  expect(await deliveries()).toMatchObject([
    { detail: expect.stringContaining("must replace it"), excerpt: null },
  ]);
  await api.post(`/api/v1/connections/${id}/secret`, { secret });
  expect((await deliver({ alerts: [alert()] })).body.accepted).toBe(1);
});

test("retention takes every payload that an expired signal was ever mapped from, and keeps a live one's", async () => {
  const { api, deliver } = await connect("pagerduty", pagerDuty);
  const { id } = api.context.project;
  await deliver(incident({ title: "First" }));
  await deliver(incident({ title: "Second" }, "2026-03-01T14:00:00Z"));
  await sql`update operational_signals set last_seen_at = now() - interval '40 days' where project_id = ${id}`;
  await deliver(incident({ id: "P2X", title: "Live" }));
  await api.post("/api/v1/retention", { operational: 30 });
  await applyRetention(api.context);
  const kept = await sql`select payload_text from source_payloads where project_id = ${id}`;
  expect(kept.map((row) => JSON.parse(row.payload_text).event.data.title)).toEqual(["Live"]);
});

test("refused requests do not push real deliveries out of the log", async () => {
  const { deliver, deliveries } = await connect("alertmanager", bearer);
  await deliver({ alerts: [alert()] });
  for (let attempt = 0; attempt < 30; attempt++) await deliver({}, {}, "wrong");
  const log = await deliveries();
  expect([log.length, log.at(-1).outcome]).toEqual([26, "stored"]);
});
