import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { publicReseal } from "@/lib/formats/cer/redact";
import { auditProject } from "@/lib/log/audit-project";
import { runCommand } from "../../scripts/support/server.js";
import { sealed } from "../support/builders";
import { startApi } from "../support/server";

const { newProject, anonymous, dataDir } = await startApi();
const keyFile = join(dataDir, "secrets/signing-keys.json");
const signingKey = (words: string, env = {}) =>
  runCommand(["signing-key", ...words.split(" "), "--data-dir", dataDir], { env });

test("on a running server, rotation keeps old receipts valid and revocation fails them", async () => {
  const api = await newProject();
  const attest = async (bundle = sealed()) => (await api.post("/api/attest", bundle)).body;
  const redacted = publicReseal(sealed(), "2026");
  const check = async ({ certificateHash }) =>
    (await anonymous.post("/v1/cer/verify", (await api.get(`/api/v1/records/${certificateHash}`)).text)).body;
  const states = async () =>
    (await anonymous.get("/.well-known/nexart-node.json")).body.keys.map(({ status }) => status);
  const old = await attest();

  expect((await signingKey("rotate")).status).toBe(0);
  const recent = await attest(redacted);
  expect(recent.kid).not.toBe(old.kid);
  expect(await states()).toEqual(["deprecated", "active"]);
  expect(await check(old)).toMatchObject({ verdict: "verified", warnings: [] });
  expect([statSync(keyFile).mode & 0o777, readFileSync(keyFile, "utf8").match(/"d":/g).length]).toEqual([
    0o600, 1,
  ]);

  expect((await signingKey(`revoke ${recent.kid}`)).stdout).toMatch(/retired.*\n.*revoked.*\n.*active/);
  expect(await states()).toEqual(["deprecated", "revoked", "active"]);
  expect(await check(recent)).toMatchObject({
    verdict: "failed",
    summary: expect.stringContaining("revoked"),
  });
  expect((await check(old)).checks.filter(({ status }) => status !== "pass")).toEqual([]);
  expect(await attest(redacted)).toMatchObject({
    error: "CONFLICT",
    message: expect.stringContaining("revoked"),
  });
  expect((await check(await attest())).verdict).toBe("verified");
  expect(await auditProject(api.context)).toMatchObject({
    ok: true,
    findings: [{ kind: "notice", certificateHash: recent.certificateHash }],
  });
});

test("with the keys in a setting, rotation prints the next value and changes nothing", async () => {
  const before = readFileSync(keyFile, "utf8");
  const { stdout } = await signingKey("rotate", { ATTESTARY_SIGNING_KEYS: before });
  expect(JSON.parse(stdout).keys).toHaveLength(JSON.parse(before).keys.length + 1);
  expect(readFileSync(keyFile, "utf8")).toBe(before);
});

test("an unknown key is misuse, and damaged keys are never quoted", async () => {
  expect((await signingKey("revoke nothing")).status).toBe(2);
  expect(await signingKey("list", { ATTESTARY_SIGNING_KEYS: '{"d":"PRIVATE"' })).toEqual({
    status: 1,
    stdout: "",
    stderr: "The signing keys in ATTESTARY_SIGNING_KEYS are damaged or cannot be read; restore them.\n",
  });
});
