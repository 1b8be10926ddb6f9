import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { openPublication } from "@/lib/records/open-publication";
import { execution } from "../support/builders";
import { startApi } from "../support/server";

const { newProject, anonymous, context, sql } = await startApi();
const MARKER = "PLANTED";

async function certified() {
  const api = await newProject();
  const hidden = {
    prompt: MARKER,
    input: { q: MARKER },
    output: MARKER,
    toolCalls: [MARKER],
    metadata: { note: MARKER },
    signals: [{ type: MARKER, source: MARKER }],
  };
  const { certificateHash: hash, verificationUrl } = (await api.post("/v1/cer/ai/certify", execution(hidden)))
    .body;
  return {
    api,
    hash,
    verificationUrl,
    publish: (mode: string) => api.post(`/api/v1/records/${hash}/publication`, { mode }),
    lookUp: () =>
      Promise.all([
        anonymous.get(`/v1/cer/public?certificate_hash=${hash}`),
        anonymous.get(`/v1/resolve/cer/${encodeURIComponent(hash)}`),
      ]),
  };
}

const verify = async (text: string) => (await anonymous.post("/v1/cer/verify", text)).body;

test("a record is private until published and after withdrawal, exactly like an unknown hash", async () => {
  const { api, hash, publish, lookUp, verificationUrl } = await certified();
  const unknown = await anonymous.get(`/v1/resolve/cer/${"0".repeat(64)}`);
  const expectHidden = async () =>
    expect((await lookUp()).map(({ status, text }) => [status, text])).toEqual([
      [404, unknown.text],
      [404, unknown.text],
    ]);
  await expectHidden();
  expect((await publish("full")).body.url).toBe(verificationUrl);
  expect((await lookUp()).map(({ status }) => status)).toEqual([200, 200]);
  await api.send("DELETE", `/api/v1/records/${hash}/publication`);
  await expectHidden();
  expect(await anonymous.get("/v1/resolve/cer/abc")).toMatchObject({
    status: 400,
    body: { error: "INVALID_HASH_FORMAT" },
  });
});

test.each([
  ["proof", { kind: "proof", hidden: ["the whole record"] }],
  ["redacted", { kind: "record", hidden: ["snapshot.prompt", "snapshot.input", "snapshot.output"] }],
])("going from full to %s leaves no content in any byte, and still verifies", async (mode, expected) => {
  const { hash, publish, lookUp } = await certified();
  await publish("full");
  await publish(mode);
  const answers = await lookUp();
  expect(
    JSON.stringify([answers.map(({ text }) => text), await openPublication(context, hash)]),
  ).not.toContain(MARKER);
  expect(await verify(answers[0].text)).toMatchObject({ verdict: "verified", ...expected });
});

test("only a copy that the server made names its original", async () => {
  const { api, hash } = await certified();
  const copy = await api.get(`/api/v1/records/${hash}/redacted`);
  expect((await verify(copy.text)).summary).toContain(`made it from the record "${hash}"`);

  const { cer } = copy.body;
  const { body } = await (await newProject()).post("/api/attest", cer);
  expect((await verify(JSON.stringify({ cer, ...body }))).summary).toContain("unproven");
});

test("resolving gives the exact text that was hashed, and honours its ETag", async () => {
  const { hash, publish, lookUp } = await certified();
  await publish("full");
  const [, { body, headers }] = await lookUp();
  expect(`sha256:${createHash("sha256").update(body.canonical).digest("hex")}`).toBe(hash);
  const again = () =>
    anonymous.send("GET", `/v1/resolve/cer/${hash}`, undefined, { "if-none-match": headers.get("etag") });
  expect((await again()).status).toBe(304);
  await publish("proof");
  expect((await again()).body).toMatchObject({ bundle: null, canonical: null });
});

test("a record that was edited in the database is neither published nor signed again", async () => {
  const { api, hash, publish } = await certified();
  await sql`update records set bundle_text = replace(bundle_text, 'helper', 'other') where certificate_hash = ${hash}`;
  expect([
    (await publish("redacted")).status,
    (await api.get(`/api/v1/records/${hash}/redacted`)).status,
  ]).toEqual([409, 409]);
});
