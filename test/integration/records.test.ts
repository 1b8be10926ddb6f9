import { createPublicKey, verify } from "node:crypto";
import * as upstream from "@nexart/ai-execution";
import { describe, expect, test } from "vitest";
import { examineStoredRecord } from "@/lib/records/get-record";
import { execution, sealed, TRACE_ID } from "../support/builders";
import { startApi } from "../support/server";

const { newProject, anonymous, sql } = await startApi();
const verdictOf = async (file: unknown) => (await anonymous.post("/v1/cer/verify", file)).body.verdict;

describe("attest", () => {
  test("the receipt verifies with nothing of ours: the published key, Node's Ed25519 and the vendor's canonical JSON", async () => {
    const bundle = sealed({}, { signals: [{ type: "approval", source: "review" }] });
    const { status, body } = await (await newProject()).post("/api/attest", bundle);
    expect([status, body.ok, body.receipt.certificateHash]).toEqual([200, true, bundle.certificateHash]);

    const { nodeId, keys } = (await anonymous.get("/.well-known/nexart-node.json")).body;
    const { publicKeyJwk, publicKeySpkiB64 } = keys.find(({ kid }) => kid === body.receipt.attestorKeyId);
    const spki = { key: Buffer.from(publicKeySpkiB64, "base64"), format: "der", type: "spki" };
    for (const key of [{ key: publicKeyJwk, format: "jwk" }, spki]) {
      const signed = Buffer.from(upstream.toCanonicalJson(body.receipt));
      expect(verify(null, signed, createPublicKey(key), Buffer.from(body.signature, "base64url"))).toBe(true);
    }
    expect(body.receipt.nodeId).toBe(nodeId);
    expect(JSON.stringify(keys)).not.toContain('"d"');
  });

  test("a record comes back as the text that was sent, whatever it holds", async () => {
    const api = await newProject();
    const input = JSON.parse('{"__proto__": {"a": 1}, "10": "nul \\u0000", "2": "half \\ud83d"}');
    const bundle = sealed({ input, executionId: `\0${"long ".repeat(2000)}`, model: "m\ud800" });
    const text = JSON.stringify(bundle, null, 4);
    await api.post("/api/attest", text);
    const stored = await api.get(`/api/v1/records/${encodeURIComponent(bundle.certificateHash)}`);
    expect(stored.text).toContain(text);
    expect(await verdictOf(stored.text)).toBe("verified");
    expect((await api.get("/api/v1/records")).body.items).toMatchObject([{ model: "m\uFFFD" }]);
  });

  test("the same record again gets the first receipt, even at once; other content is a conflict", async () => {
    const api = await newProject();
    const bundle = sealed({ executionId: "one" });
    const replies = await Promise.all(Array.from({ length: 8 }, () => api.post("/api/attest", bundle)));
    expect([...new Set(replies.map(({ status, text }) => `${status} ${text}`))]).toEqual([
      `200 ${replies[0].text}`,
    ]);

    const other = sealed({ executionId: "one", output: "No." });
    expect(await api.post("/api/attest", other)).toMatchObject({
      status: 409,
      body: { error: "EXECUTION_MUTATION_DETECTED" },
    });
    expect((await (await newProject()).post("/api/attest", other)).status).toBe(200);
  });

  const text = JSON.stringify(sealed());
  test.each([
    ["an edited output", text.replace('"Yes."', '"No."'), "INVALID_BUNDLE", "output does not match"],
    [
      "a repeated member",
      text.replace('"output"', '"output":"No.","output"'),
      "INVALID_BUNDLE",
      "snapshot.output",
    ],
    ["an empty prompt", JSON.stringify(sealed({ prompt: "" })), "INVALID_BUNDLE", "snapshot.prompt"],
    ["an unhashable extra", text.replace("{", '{"contextSummary":1e999,'), "INVALID_BUNDLE", "too large"],
    ["a package", `{"cer":${text}}`, "INVALID_BUNDLE", "bare bundle"],
    ["a list", "[]", "INVALID_REQUEST", "JSON object"],
  ])("%s is not signed", async (_what, body, error, words) => {
    const api = await newProject();
    expect(await api.post("/api/attest", body)).toMatchObject({
      status: 400,
      body: { error, message: expect.stringContaining(words) },
    });
    expect((await api.get("/api/v1/records")).body.items).toEqual([]);
  });
});

describe("certify", () => {
  test("signals get the format's defaults and are sealed into the hash", async () => {
    const api = await newProject();
    const signals = [
      { type: "approval", source: "review", step: 7, payload: { pr: 42 } },
      { type: "deploy", source: "ci" },
    ];
    const { body } = await api.post(
      "/v1/cer/ai/certify",
      execution({ signals, traceId: TRACE_ID.toUpperCase() }),
    );
    const defaults = { actor: "unknown", status: "ok", timestamp: body.cer.createdAt };
    expect(body.cer.context.signals).toEqual([
      { ...defaults, ...signals[0] },
      { ...defaults, ...signals[1], step: 1, payload: {} },
    ]);
    expect(await verdictOf(body)).toBe("verified");
    expect(await api.all(`/api/v1/records?traceId=${TRACE_ID}`)).toMatchObject([{ signalCount: 2 }]);

    body.cer.context.signals[0].payload.pr = 43;
    expect(await verdictOf(body)).toBe("failed");
  });

  test("what the caller did not say is listed as unreported, and the vendor's SDK still accepts the record", async () => {
    const { body } = await (
      await newProject()
    ).post("/v1/cer/ai/certify", { model: "m", input: "q", output: "a" });
    expect(body.cer.snapshot.unreported).toEqual([
      "provider",
      "prompt",
      "parameters.temperature",
      "parameters.maxTokens",
    ]);
    expect(upstream.verifyCer(body.cer).ok).toBe(true);
  });

  test("a retry gets the first record, though the server filled in its times", async () => {
    const api = await newProject();
    const request = execution({ timestamp: undefined, signals: [{ type: "a", source: "b" }] });
    const first = await api.post("/v1/cer/ai/certify", request);
    await expect.poll(() => new Date().toISOString()).not.toBe(first.body.cer.createdAt);
    expect((await api.post("/v1/cer/ai/certify", request)).body).toEqual(first.body);
    expect((await api.post("/v1/cer/ai/certify", { ...request, output: "No." })).status).toBe(409);
  });

  test.each([
    ['"output":"deny","output":"approve"', "output is written twice"],
    ['"output":{"order":12345678901234567891}', "output.order has too many digits"],
    ['"output":"a","parameters":{"max_tokens":5}', "parameters.max_tokens is not a known field"],
    ['"output":"a","context":{"signals":[]}', "context is not a known field"],
  ])("%s is refused rather than sealed as something else", async (members, words) => {
    const { status, body } = await (
      await newProject()
    ).post("/v1/cer/ai/certify", `{"model":"m","input":"q",${members}}`);
    expect([status, body.message]).toEqual([400, expect.stringContaining(words)]);
  });

  test("every fault is named", async () => {
    const { status, body } = await (
      await newProject()
    ).post("/v1/cer/ai/certify", { input: "q", signals: [{ type: "a" }] });
    expect([status, ...body.details]).toEqual([
      400,
      "model is required",
      "output is required",
      "signals.0.source is required",
    ]);
  });
});

test("verify takes a bundle bare or wrapped, and stores nothing", async () => {
  const bundle = sealed();
  expect([
    await verdictOf(bundle),
    await verdictOf({ bundle }),
    await verdictOf({ bundle: { cer: bundle } }),
  ]).toEqual(["intact", "intact", "intact"]);
  expect(await sql`select 1 from records where certificate_hash = ${bundle.certificateHash}`).toEqual([]);
});

test("an edit in the database shows when the record is opened", async () => {
  const api = await newProject();
  const { certificateHash } = (await api.post("/api/attest", sealed())).body;
  await sql`update records set bundle_text = replace(bundle_text, 'Yes.', 'No.') where certificate_hash = ${certificateHash}`;
  expect((await examineStoredRecord(api.context, certificateHash)).verification.verdict).toBe("failed");
});

test("pages run from the latest record to the first", async () => {
  const api = await newProject();
  await Promise.all(Array.from({ length: 7 }, () => api.post("/api/attest", sealed())));
  const listed = await api.all("/api/v1/records?limit=2");
  expect(new Set(listed.map(({ certificateHash }) => certificateHash)).size).toBe(7);
  expect(listed).toEqual(listed.toSorted((a, b) => b.attestedAt.localeCompare(a.attestedAt)));
});
