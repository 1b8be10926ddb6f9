import { once } from "node:events";
import { request } from "node:http";
import { expect, test } from "vitest";
import { observation, otlp, sealed, span, TRACE_ID } from "../support/builders";
import { apiClient, keyClient } from "../support/client";
import { connected } from "../support/databases";
import { folder, newKey, started } from "../support/processes";
import { createDatabase, startApi } from "../support/server";

const METRICS_KEY = "m".repeat(32);
const DATABASE_URL = await createDatabase();
const { url, newProject, sql, anonymous } = await startApi({
  DATABASE_URL,
  ATTESTARY_MAX_WAITING_WRITES: "2",
  ATTESTARY_MAX_WAITING_BYTES: "10000",
  ATTESTARY_LOCK_WAIT_SECONDS: "2",
  ATTESTARY_METRICS_KEY: METRICS_KEY,
});
const metric = async (name: string) => {
  const { text } = await keyClient(url, METRICS_KEY).get("/metrics");
  return Number(
    text
      .split("\n")
      .find((line) => line.startsWith(`${name} `))
      ?.split(" ")
      .at(-1),
  );
};

/** Sends half of a signal, and the rest when told to. */
function halfSent(serverUrl: string, key: string, padding = 0) {
  const body = " ".repeat(padding) + JSON.stringify(observation());
  const upload = request(`${serverUrl}/api/v1/signals`, {
    method: "POST",
    headers: { authorization: `Bearer ${key}` },
  });
  const answer = once(upload, "response");
  upload.write(body.slice(0, padding + 100));
  return async () => {
    upload.end(body.slice(padding + 100));
    return (await answer)[0].resume().statusCode;
  };
}

test("slow uploads keep nobody out, but the bytes that they hold are bounded", async () => {
  const project = await newProject();
  const slow = [];
  for (const count of [1, 2, 3]) {
    slow.push(halfSent(url, project.key, 2000));
    await expect.poll(() => metric("attestary_waiting_bytes"), { timeout: 30_000 }).toBe(count * 2100);
  }
  expect((await project.post("/api/v1/signals", observation())).status).toBe(200);
  const refused = await project.post("/api/v1/signals", " ".repeat(4000) + JSON.stringify(observation()));
  expect([refused.status, refused.headers.get("retry-after"), refused.body.message]).toEqual([
    503,
    "5",
    expect.stringContaining("ATTESTARY_MAX_WAITING_BYTES"),
  ]);
  for (const finish of slow) expect(await finish()).toBe(200);
  expect([await metric("attestary_waiting_bytes"), await metric("attestary_waiting_writes")]).toEqual([0, 0]);
});

test("a write that waits too long for a lock is told to retry", async () => {
  const project = await newProject();
  const record = sealed();
  const refused = await sql.begin(async (tx) => {
    await tx`lock table records`;
    return project.post("/api/attest", record);
  });
  expect([
    refused.status,
    refused.headers.get("retry-after"),
    (await project.post("/api/attest", record)).status,
  ]).toEqual([503, "5", 200]);
});

test.skipIf(process.env.CITUS_URL)("so is one that finds the disk full", async () => {
  const project = await newProject();
  // A real Postgres raises the error that it gives for a full disk; no test may fill one.
  await connected(DATABASE_URL, (admin) =>
    admin.unsafe(`
      create function full_disk() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
      create trigger full_disk before insert on spans execute function full_disk()`),
  );
  const refused = await project.post("/v1/traces", otlp([span(1)]));
  await sql`drop function full_disk cascade`;
  expect([refused.status, (await project.post("/v1/traces", otlp([span(1)]))).status]).toEqual([503, 200]);
});

test("metrics need their own key, and count requests by route", async () => {
  const project = await newProject();
  await project.get(`/api/v1/traces/${TRACE_ID}`);
  expect([(await anonymous.get("/metrics")).status, (await project.get("/metrics")).status]).toEqual([
    401, 401,
  ]);
  expect(
    await metric('attestary_request_seconds_count{method="GET",route="/api/v1/traces/{id}",status="404"}'),
  ).toBe(1);
  expect(await metric("attestary_database_up")).toBe(1);
});

test("a real server logs each request by id and nothing secret, gives pages a nonce, and drains on SIGTERM", async () => {
  const dataDir = folder();
  const server = await started(dataDir, { env: { ATTESTARY_LOG_LEVEL: "info" } });
  const key = await newKey(dataDir);
  const finish = halfSent(server.url, key);
  const api = keyClient(server.url, key);
  const sent = await api.post("/v1/traces", otlp([span(1, { name: "MARKER" })]));
  const link = new URL((await api.post("/api/v1/shares", { traceId: TRACE_ID })).body.url).pathname;
  await api.get("/api/v1/records?q=MARKER");

  const page = await apiClient(server.url).get(link);
  const [, nonce] = /script-src 'nonce-(\w+)' 'strict-dynamic';/.exec(
    page.headers.get("content-security-policy"),
  );
  expect(new Set(page.text.match(/<script[^>]*>/g).map((tag) => tag.includes(`nonce="${nonce}"`)))).toEqual(
    new Set([true]),
  );
  expect(sent.headers.get("content-security-policy")).toMatch(/^default-src 'none'/);

  const stopping = server.stop();
  await expect
    .poll(
      () =>
        fetch(`${server.url}/healthz`).then(
          () => "open",
          () => "closed",
        ),
      { timeout: 9000 },
    )
    .toBe("closed");
  expect(await finish()).toBe(200);
  const { status, stderr } = await stopping;
  expect([status, ...[key, link.slice(3), "MARKER"].filter((secret) => stderr.includes(secret))]).toEqual([
    0,
  ]);
  expect(
    stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({
      requestId: sent.headers.get("x-request-id"),
      method: "POST",
      route: "/v1/traces",
      status: 200,
    }),
  );
});
