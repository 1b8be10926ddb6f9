import { createHash, createPublicKey, verify } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseCheckpoint } from "@/lib/formats/log/checkpoint";
import { isConsistent } from "@/lib/formats/log/merkle";
import { decodeHashes } from "@/lib/formats/log/proof";
import { auditProject } from "@/lib/log/audit-project";
import { examineStoredRecord } from "@/lib/records/get-record";
import { runCommand } from "../../scripts/support/server.js";
import { sealed } from "../support/builders";
import { keyClient } from "../support/client";
import { createDatabase, startApi } from "../support/server";

const DATABASE_URL = await createDatabase();
const { newProject, anonymous, sql, dataDir, url } = await startApi({ DATABASE_URL });
const keysText = readFileSync(join(dataDir, "secrets/signing-keys.json"), "utf8");
const replica = await startApi({ DATABASE_URL, ATTESTARY_SIGNING_KEYS: keysText });

// A server whose keys are lost, and the one that takes its place.
const LOST = { DATABASE_URL: await createDatabase() };
const lost = await startApi(LOST);
const orphan = await lost.newProject();
for (const bundle of [sealed(), sealed()]) await orphan.post("/api/attest", bundle);
await lost.stop();
const stranger = await startApi(LOST);

const command = (words: string, env = {}, folder = dataDir) =>
  runCommand([...words.split(" "), "--data-dir", folder], { env: { DATABASE_URL, ...env } });

async function projectWith(count: number) {
  const api = await newProject();
  const hashes = [];
  for (let n = 0; n < count; n++)
    hashes.push((await api.post("/api/attest", sealed({}, { meta: { by: "bot" } }))).body.certificateHash);
  return { api, hashes, id: api.context.project.id };
}

/** Leaves the log as it was after `size` entries, as restoring a backup would. */
async function rollBack(id: number, size: number, checkpoint: string) {
  await sql`delete from records where project_id = ${id} and certificate_hash in (select hash from log_entries where project_id = ${id} and index >= ${size})`;
  await sql`delete from log_entries where project_id = ${id} and index >= ${size}`;
  await sql`delete from log_nodes where project_id = ${id} and (index + 1) * 2 ^ level > ${size}`;
  await sql`update logs set checkpoint = ${checkpoint} where project_id = ${id}`;
}

test("a proof checks out with nothing of ours: Node's hashes, the RFC's walk and the published key", async () => {
  const { api, hashes } = await projectWith(7);
  const sha256 = (...parts) => createHash("sha256").update(Buffer.concat(parts)).digest();
  const [key] = (await anonymous.get("/.well-known/attestary.json")).body.keys;

  for (const [index, hash] of hashes.entries()) {
    const { body: proof } = await api.get(`/api/v1/records/${hash}/proof`);
    const entry = Buffer.from(proof.entry, "base64");
    expect([proof.index, entry.toString()]).toEqual([
      index,
      expect.stringMatching(`^record ${hash} [0-9a-f]{32}\n$`),
    ]);

    const [origin, size, root, , signatureLine] = proof.checkpoint.split("\n");
    let [node, last, folded] = [index, Number(size) - 1, sha256(Buffer.of(0), entry)];
    for (const sibling of proof.hashes.map((one) => Buffer.from(one, "base64"))) {
      const isLeft = node % 2 === 1 || node === last;
      folded = sha256(Buffer.of(1), ...(isLeft ? [sibling, folded] : [folded, sibling]));
      while (isLeft && node % 2 === 0 && node > 0) [node, last] = [node >> 1, last >> 1];
      [node, last] = [node >> 1, last >> 1];
    }
    expect([last, folded.toString("base64")]).toEqual([0, root]);

    const [, name, encoded] = signatureLine.split(" ");
    const signature = Buffer.from(encoded, "base64");
    const keyId = sha256(Buffer.from(`${origin}\n\x01`), Buffer.from(key.publicKey, "base64url")).subarray(
      0,
      4,
    );
    expect([name, signature.subarray(0, 4)]).toEqual([origin, keyId]);
    expect(
      verify(
        null,
        Buffer.from(`${origin}\n${size}\n${root}\n`),
        createPublicKey({ key: key.publicKeyJwk, format: "jwk" }),
        signature.subarray(4),
      ),
    ).toBe(true);
  }
});

test("writers on two servers at once leave no gap and no fork", async () => {
  const api = await newProject();
  const clients = [api, keyClient(replica.url, api.key)];
  const bundles = Array.from({ length: 40 }, () => sealed());
  const seen = await Promise.all(
    [...bundles, ...bundles.slice(0, 11)].map(async (bundle, n) => {
      expect((await clients[n % 2].post("/api/attest", bundle)).status).toBe(200);
      return parseCheckpoint((await clients[n % 2].get("/api/v1/log")).body.checkpoint).value;
    }),
  );
  const final = parseCheckpoint((await api.get("/api/v1/log")).body.checkpoint).value;
  expect(final.size).toBe(40);
  for (const earlier of seen) {
    const { body } = await api.get(`/api/v1/log/consistency?from=${earlier.size}&to=40`);
    expect(isConsistent(earlier, final, decodeHashes(body.hashes))).toBe(true);
  }
  expect(await auditProject(api.context)).toMatchObject({ ok: true, records: 40, findings: [] });
  expect((await api.get("/api/v1/log/consistency?from=1&to=41")).status).toBe(400);
});

test("a package carries its log proof, and any edit to that proof fails it", async () => {
  const { api, hashes } = await projectWith(3);
  const [file, other] = await Promise.all(
    hashes.slice(0, 2).map(async (hash) => (await api.get(`/api/v1/records/${hash}`)).body),
  );
  const check = async (logProof) => (await anonymous.post("/v1/cer/verify", { ...file, logProof })).body;
  expect((await check(file.logProof)).checks.slice(-2)).toMatchObject([
    { id: "logInclusion", status: "pass" },
    { id: "logCheckpoint", status: "pass" },
  ]);
  const edits = [
    { index: 1 },
    { hashes: file.logProof.hashes.toReversed() },
    { checkpoint: file.logProof.checkpoint.replace("\n3\n", "\n4\n") },
    other.logProof,
  ];
  for (const edit of edits)
    expect(await check({ ...file.logProof, ...edit })).toMatchObject({
      verdict: "failed",
      code: "LOG_PROOF_INVALID",
    });

  const [proofFile, keysFile] = [join(dataDir, "a.tlog-proof"), join(dataDir, "keys.json")];
  writeFileSync(proofFile, (await api.get(`/api/v1/records/${hashes[2]}/tlog-proof`)).text);
  writeFileSync(keysFile, (await anonymous.get("/.well-known/attestary.json")).text);
  expect(await runCommand(["verify", proofFile, "--keys", keysFile])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(hashes[2]),
  });
});

describe("audit", () => {
  test("names the row that was edited and the row that was deleted, and no other", async () => {
    const { api, hashes } = await projectWith(4);
    expect(await command(`audit --project ${api.slug}`)).toEqual({
      status: 0,
      stdout: `${api.slug}: ok; records in the log: 4\n`,
      stderr: "",
    });

    await sql`update records set bundle_text = replace(bundle_text, 'Yes.', 'No.') where certificate_hash = ${hashes[1]}`;
    await sql`delete from records where certificate_hash = ${hashes[2]}`;
    const { status, stdout } = await command(`audit --project ${api.slug}`);
    expect([status, ...stdout.trim().split("\n").slice(1)]).toEqual([
      1,
      expect.stringContaining(`edited ${hashes[1]}: The output does not match`),
      expect.stringContaining(`deleted ${hashes[2]}`),
    ]);
  });

  test.each([
    [
      "an edit outside the certificate hash",
      (hash) =>
        sql`update records set bundle_text = replace(bundle_text, 'bot', 'ceo') where certificate_hash = ${hash}`,
      ["edited"],
    ],
    [
      "text that is no longer JSON",
      (hash) => sql`update records set attestation_text = '' where certificate_hash = ${hash}`,
      ["edited"],
    ],
    [
      "a changed link in a run",
      (hash) => sql`update records set prev_step_hash = 'other' where certificate_hash = ${hash}`,
      ["edited"],
    ],
    [
      "a changed time",
      (hash) => sql`update records set attested_at = '2020-01-01' where certificate_hash = ${hash}`,
      ["edited"],
    ],
    [
      "a made-up published copy",
      (hash, id) =>
        sql`insert into publications values (${id}, ${hash}, 'redacted', ${JSON.stringify(sealed())})`,
      ["edited"],
    ],
    [
      "a changed classification",
      (hash) => sql`update records set classification = 'RESTRICTED' where certificate_hash = ${hash}`,
      ["edited"],
    ],
    ["a deleted entry", (hash) => sql`delete from log_entries where hash = ${hash}`, ["unlogged", "log"]],
    [
      "a record deleted with its entry",
      (hash) =>
        sql`with gone as (delete from records where certificate_hash = ${hash}) delete from log_entries where hash = ${hash}`,
      ["log"],
    ],
    [
      "a changed node",
      (_hash, id) => sql`update log_nodes set hash = repeat('0', 64) where project_id = ${id} and level = 1`,
      ["log"],
    ],
    [
      "a changed checkpoint",
      (_hash, id) =>
        sql`update logs set checkpoint = replace(checkpoint, e'\n3\n', e'\n2\n') where project_id = ${id}`,
      ["log"],
    ],
    ["a deleted checkpoint", (_hash, id) => sql`delete from logs where project_id = ${id}`, ["log"]],
  ])("finds %s", async (_what, tamper, kinds) => {
    const { api, hashes, id } = await projectWith(3);
    await tamper(hashes[2], id);
    const { ok, findings } = await auditProject(api.context);
    expect([ok, ...findings.map(({ kind }) => kind)]).toEqual([false, ...kinds]);
  });

  test("refuses a folder that has no keys, instead of passing an empty store", async () => {
    expect(await command("audit", {}, join(dataDir, "mistyped"))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no signing keys"),
    });
  });
});

test("the server will not extend a tree that it did not sign, yet the records still open", async () => {
  const { api, hashes, id } = await projectWith(2);
  await sql`update log_nodes set hash = repeat('0', 64) where project_id = ${id} and level = 1`;
  const refused = sealed();
  expect(await api.post("/api/attest", refused)).toMatchObject({
    status: 500,
    body: { error: "LOG_BROKEN" },
  });
  expect((await api.get(`/api/v1/records/${refused.certificateHash}`)).status).toBe(404);

  await sql`update logs set checkpoint = 'forged' where project_id = ${id}`;
  expect((await api.get("/api/v1/log")).body.error).toBe("LOG_BROKEN");
  expect((await api.get(`/api/v1/records/${hashes[0]}`)).body).toMatchObject({
    cer: { certificateHash: hashes[0] },
  });
  expect((await examineStoredRecord(api.context, hashes[0])).verification.verdict).toBe("failed");
});

test("a server with other keys is refused, until the operator adopts the log for it", async () => {
  expect(stranger.warnings).toEqual([expect.stringContaining("signed with other keys")]);
  const elsewhere = keyClient(stranger.url, orphan.key);
  expect((await elsewhere.post("/api/attest", sealed())).body.message).toContain("ATTESTARY_SIGNING_KEYS");
  expect((await command(`log adopt --project ${orphan.slug}`, LOST, stranger.dataDir)).status).toBe(0);
  expect((await elsewhere.post("/api/attest", sealed())).status).toBe(200);
  const { ok, findings } = await auditProject({ ...orphan.context, ...stranger.context });
  expect([ok, ...findings.map(({ kind }) => kind)]).toEqual([true, "notice", "notice"]);
});

test("a witness follows growth, and fails loudly on a rollback and on a fork that the audit cannot see", async () => {
  const { api, id } = await projectWith(0);
  const state = join(dataDir, "witness.json");
  const witness = () =>
    runCommand(["witness", "--state", state], { env: { ATTESTARY_URL: url, ATTESTARY_API_KEY: api.key } });
  const append = async (count: number) => {
    for (let n = 0; n < count; n++) await api.post("/api/attest", sealed());
    return (await api.get("/api/v1/log")).body.checkpoint;
  };

  expect(await witness()).toMatchObject({ status: 0, stdout: expect.stringContaining("Now watching") });
  const early = await append(2);
  await append(1);
  expect(await witness()).toMatchObject({ status: 0, stdout: expect.stringContaining("from 0 to 3") });
  await append(2);
  expect(await witness()).toMatchObject({ status: 0, stdout: expect.stringContaining("from 3 to 5") });
  const kept = readFileSync(state, "utf8");

  await rollBack(id, 2, early);
  expect(await witness()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("HISTORY WAS REWRITTEN. It had 5 entries"),
  });
  await append(4);
  expect((await auditProject(api.context)).ok).toBe(true);
  expect(await witness()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Its first 5 entries are not the ones"),
  });
  expect(readFileSync(state, "utf8")).toBe(kept);
  expect(readdirSync(dataDir).filter((name) => name.startsWith("witness.json.conflict"))).toHaveLength(2);
});
