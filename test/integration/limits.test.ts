import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { verifyAgainstNode } from "@/lib/records/verify-against-node";
import { observation, otlp, sealed, span, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";

const { newProject, anonymous, url, sql } = await startApi({
  ATTESTARY_MAX_BODY_BYTES: "8192",
  ATTESTARY_MAX_IMPORT_BYTES: "16384",
  ATTESTARY_MAX_ITEM_BYTES: "2048",
  ATTESTARY_MAX_JSON_DEPTH: "16",
  ATTESTARY_MAX_TRACE_SPANS: "2",
  ATTESTARY_ANONYMOUS_PER_MINUTE: "3",
  ATTESTARY_MAX_WAITING_WRITES: "2",
});

const naming = (setting: string) => expect.stringContaining(setting);
const large = " ".repeat(5_000_000);

test.each([
  ["/api/v1/signals", large, {}, "8 KiB (ATTESTARY_MAX_BODY_BYTES)"],
  ["/api/v1/signals", gzipSync(large), { "content-encoding": "gzip" }, "ATTESTARY_MAX_BODY_BYTES"],
  ["/api/v1/import", gzipSync(large), { "content-encoding": "gzip" }, "ATTESTARY_MAX_IMPORT_BYTES"],
  ["/api/attest", sealed({ output: "é".repeat(1024) }), {}, "ATTESTARY_MAX_ITEM_BYTES"],
])("%s refuses a body past its limit, and names the limit (%#)", async (path, body, headers, limit) => {
  expect(await (await newProject()).post(path, body, headers)).toMatchObject({
    status: 413,
    body: { message: naming(limit) },
  });
});

test("a body sent in chunks, with no length, is cut off too", async () => {
  const response = await fetch(`${url}/api/v1/signals`, {
    method: "POST",
    headers: { authorization: `Bearer ${(await newProject()).key}` },
    body: new Blob([" ".repeat(20_000)]).stream(),
    duplex: "half",
  });
  expect(response.status).toBe(413);
});

test("a broken gzip body is the sender's fault", async () => {
  expect(
    (await (await newProject()).post("/api/v1/signals", "{}", { "content-encoding": "gzip" })).status,
  ).toBe(400);
});

test("an oversized signal is rejected alone", async () => {
  const { body } = await (
    await newProject()
  ).post("/api/v1/signals", [observation({ context_text: "x".repeat(2048) }), observation()]);
  expect(body).toMatchObject({
    accepted: 1,
    rejected: [{ index: 0, reason: naming("ATTESTARY_MAX_ITEM_BYTES") }],
  });
});

test("deep JSON is refused", async () => {
  const { status, body } = await (
    await newProject()
  ).post("/api/v1/signals", "[".repeat(17) + "]".repeat(17));
  expect([status, body.message]).toEqual([400, naming("16 levels")]);
});

test("a record at the limits can still be verified inside its package", async () => {
  const record = sealed({ input: JSON.parse("[".repeat(14) + "]".repeat(14)), output: "x".repeat(1200) });
  const api = await newProject();
  await api.post("/api/attest", record);
  const stored = await api.get(`/api/v1/records/${record.certificateHash}`);
  expect(verifyAgainstNode(api.context, Buffer.from(`{"bundle":${stored.text}}`)).verdict).toBe("verified");
});

test("a trace stops growing at its limit", async () => {
  const api = await newProject();
  await api.post("/v1/traces", otlp([span(1)]));
  const { body } = await api.post("/v1/traces", otlp([span(2), span(3)]));
  expect(body.partialSuccess).toEqual({
    rejectedSpans: "1",
    errorMessage: naming("ATTESTARY_MAX_TRACE_SPANS"),
  });
  expect((await api.get(`/api/v1/traces/${TRACE_ID}`)).body.spanCount).toBe(2);
});

test("writes that would queue behind a stalled database get 503, and the waiting ones finish", async () => {
  // One project's writes would wait for each other in the server, where this test could not see them.
  const [api, other] = [await newProject(), await newProject()];
  const waiting = await sql.begin(async (tx) => {
    await tx`lock table records`;
    const writes = [api.post("/api/attest", sealed()), other.post("/api/attest", sealed())];
    await expect
      .poll(() => tx`select 1 from pg_locks where relation = 'records'::regclass and not granted`, {
        timeout: 60_000,
      })
      .toHaveLength(2);
    const refused = await api.post("/api/attest", sealed());
    expect([refused.status, refused.headers.get("retry-after")]).toEqual([503, "5"]);
    return { writes };
  });
  expect((await Promise.all(waiting.writes)).map(({ status }) => status)).toEqual([200, 200]);
});

test("anonymous requests are limited whatever address they claim; keys and the health check are not", async () => {
  const statuses = [];
  for (const claimed of ["a", "b", "c", "d"]) {
    const headers = { "x-forwarded-for": claimed, "x-attestary-client": claimed };
    statuses.push((await anonymous.send("GET", "/.well-known/attestary.json", undefined, headers)).status);
  }
  expect(statuses).toEqual([200, 200, 200, 429]);
  expect((await anonymous.get("/healthz")).status).toBe(200);
  expect((await (await newProject()).get("/api/v1/traces")).status).toBe(200);
});
