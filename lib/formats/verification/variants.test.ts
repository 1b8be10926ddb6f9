import { generateKeyPairSync, sign } from "node:crypto";
import { describe, expect, test } from "vitest";
import { execution, sealed } from "@/test/support/builders";
import { newNode } from "@/test/support/node";
import { canonicalJson, hashCanonical } from "../cer/canonical";
import { createProjectBundle } from "../cer/project-bundle";
import { createSnapshot, sealCer } from "../cer/seal";
import { createEnvelope, generateEnvelopeKey } from "../envelope/create";
import { differences } from "./compare";
import { examineFile } from "./examine-file";
import { examinePublished } from "./examine-published";
import { toAiefResult, toDetailedResult } from "./upstream-results";
import { verifyRecord } from "./verify";

const node = newNode();
const verify = (file: unknown, trusted = [node.keyDocument]) =>
  verifyRecord(JSON.stringify(file), { trusted });
const signText = (text: string) => Buffer.from(node.signer.sign(text)).toString("base64url");

describe("newer records", () => {
  test("protocol 1.3.0 verifies, but cannot hold an unpaired surrogate", () => {
    const bundle = sealed({ protocolVersion: "1.3.0" });
    expect(verify(bundle)).toMatchObject({ verdict: "intact", ok: true });
    expect(verify({ ...bundle, snapshot: { ...bundle.snapshot, model: "\ud800" } }).code).toBe(
      "CANONICALIZATION_ERROR",
    );
  });

  test("a confidential record is judged on its certificate hash, and says what is hidden", () => {
    const commitment = { _redacted: true, commitment: "hmac-sha256:00" };
    const confidential = (protocolVersion: string) =>
      sealCer({ ...sealed().snapshot, protocolVersion, input: commitment, output: commitment });
    expect(verify(node.attest(confidential("1.3.1")))).toMatchObject({
      verdict: "verified",
      hidden: ["snapshot.input", "snapshot.output"],
    });
    expect(verify(confidential("1.2.0")).verdict).toBe("failed");
  });

  test("the wider hash is recognised, and then protects what it covers", () => {
    const { certificateHash, ...core } = sealed();
    const wider = { ...core, contextSummary: "calm", context: { signals: [], note: 1 } };
    const bundle = { ...wider, certificateHash: hashCanonical(wider) };
    expect(verify(bundle)).toMatchObject({
      verdict: "intact",
      unprotected: [],
      covers: expect.arrayContaining(["contextSummary"]),
    });
    expect(verify({ ...bundle, contextSummary: "stormy" }).verdict).toBe("failed");
    expect(verify({ ...wider, certificateHash }).unprotected).toEqual(["contextSummary", "context"]);
  });

  test("an identity is called a claim", () => {
    expect(verify(sealCer(createSnapshot(execution(), { identity: { sub: "u" } }))).warnings).toEqual([
      expect.stringContaining("claim"),
    ]);
  });
});

describe("receipts", () => {
  const { cer, receipt, signature } = node.attest(sealed());

  test.each([
    ["at the top of the bundle", { ...cer, receipt, signatureB64Url: signature }],
    ["in the reply beside the request", { bundle: cer, response: { receipt, signature } }],
    ["in meta.attestation", { ...cer, meta: { attestation: { receipt, receiptSignature: signature } } }],
    [
      "in the vendor's evidence pack",
      { _format: "nexart.evidence-pack.v1", bundle: cer, receipt, signature },
    ],
    [
      "as a string",
      {
        cer,
        receipt: JSON.stringify(receipt, null, 1),
        signature: signText(JSON.stringify(receipt, null, 1)),
      },
    ],
  ])("one %s is found", (_where, file) => {
    expect(verify(file)).toMatchObject({
      verdict: "verified",
      signer: { name: node.signer.nodeId, keyId: node.signer.kid },
    });
  });

  test("a key given only as SPKI works, and a time outside its window warns", () => {
    const { kid, publicKeySpkiB64 } = node.keyDocument.keys[0];
    const document = {
      nodeId: node.signer.nodeId,
      keys: [{ kid, publicKey: publicKeySpkiB64, validTo: "2020-01-01T00:00:00Z" }],
    };
    expect(verify({ cer, receipt, signature }, [document])).toMatchObject({
      verdict: "verified",
      warnings: [expect.stringContaining("outside")],
    });
  });

  test("the oldest envelope is checked over itself, with Ed25519 or P-256", () => {
    const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
    const document = {
      ...node.keyDocument,
      keys: [...node.keyDocument.keys, { kid: "ec", publicKeyJwk: publicKey.export({ format: "jwk" }) }],
    };
    const signers = {
      [node.signer.kid]: signText,
      ec: (text: string) => sign("sha256", Buffer.from(text), privateKey).toString("base64url"),
    };
    for (const [kid, signer] of Object.entries(signers)) {
      const envelope = { kid, certificateHash: cer.certificateHash };
      const file = {
        cer,
        receipt,
        signature,
        verificationEnvelope: envelope,
        verificationEnvelopeSignature: signer(canonicalJson(envelope)),
      };
      expect(verify(file, [document]).checks.at(-1)).toMatchObject({
        id: "envelopeSignature",
        status: "pass",
      });
      expect(verify({ ...file, verificationEnvelope: { ...envelope, more: 1 } }, [document]).verdict).toBe(
        "failed",
      );
      expect(verify({ ...file, verificationEnvelopeSignature: "AAAA" }, [document]).verdict).toBe("failed");
    }
  });

  test("a proof without content cannot be given any", () => {
    const proof = {
      bundleType: "attestary.proof.v1",
      certificateHash: cer.certificateHash,
      receipt,
      signature,
    };
    expect(verify(proof)).toMatchObject({ verdict: "verified", kind: "proof", hidden: ["the whole record"] });
    expect(verify({ ...proof, snapshot: cer.snapshot }).verdict).toBe("failed");
    expect(verify({ cer: proof, output: "made up" }).verdict).toBe("failed");
  });
});

test.each([
  ["signed", node.attest(sealed()), ["VERIFIED", "PASS", "PASS"], [], null],
  ["unsigned", sealed(), ["VERIFIED", "PASS", "SKIPPED"], [], null],
  [
    "edited",
    { ...sealed(), createdAt: "then" },
    ["FAILED", "FAIL", "SKIPPED"],
    ["BUNDLE_HASH_MISMATCH"],
    "integrityProofMismatch",
  ],
  [
    "badly signed",
    { ...node.attest(sealed()), signature: "AAAA" },
    ["FAILED", "PASS", "FAIL"],
    ["NODE_SIGNATURE_INVALID"],
    "signatureInvalid",
  ],
  [
    "unknown",
    { bundleType: "other" },
    ["FAILED", "SKIPPED", "SKIPPED"],
    ["SCHEMA_VERSION_UNSUPPORTED"],
    "unsupportedSchema",
  ],
])("the detailed and AIEF results of a record that is %s", (_state, file, statuses, reasonCodes, reason) => {
  const detailed = toDetailedResult(verify(file));
  expect([detailed.status, detailed.checks.bundleIntegrity, detailed.checks.nodeSignature]).toEqual(statuses);
  expect(detailed.reasonCodes).toEqual(reasonCodes);
  expect(toAiefResult(verify(file))).toMatchObject({ result: reason ? "FAIL" : "PASS", reason });
});

test("a file of many is judged item by item, and its runs as chains", () => {
  const step = (stepIndex: number, previous?) =>
    sealCer(createSnapshot(execution(), { runId: "r", stepIndex, prevStepHash: previous?.certificateHash }));
  const first = step(0);
  const second = step(1, first);
  const lines = (...items) =>
    items.map((item) => (typeof item === "string" ? item : JSON.stringify(item))).join("\r\n");

  const whole = examineFile(lines(second, "{oops", node.attest(first), first), {
    trusted: [node.keyDocument],
  });
  expect(whole.items.map(({ verification }) => verification.verdict)).toEqual([
    "intact",
    "failed",
    "verified",
    "intact",
  ]);
  expect(whole.chains).toMatchObject([{ status: "pass" }]);

  const broken = examineFile(lines(first, step(2, second)));
  expect(broken.chains).toMatchObject([{ status: "fail", detail: "Step 1 is missing." }]);
  expect(toAiefResult(broken.items[0].verification, broken.chains).reason).toBe("chainBreakDetected");
  expect(examineFile("[]").items[0].verification.verdict).toBe("failed");
});

test("a genuine record shown under another record's hash fails", () => {
  const genuine = node.attest(sealed());
  const under = (certificateHash: string) =>
    examinePublished(JSON.stringify(genuine), { certificateHash, trusted: [node.keyDocument] }).verification
      .verdict;
  expect([under(genuine.cer.certificateHash), under(sealed().certificateHash)]).toEqual([
    "verified",
    "failed",
  ]);
});

test("no kind of record can hide behind a genuine copy of itself", () => {
  const envelope = createEnvelope({ pay: 1 }, { creator: "c" }, generateEnvelopeKey());
  const project = createProjectBundle(
    { projectBundleId: "p", projectTitle: "t", startedAt: "2026", completedAt: "2026" },
    [{ stepId: "a", record: sealed() }],
  );
  const signed = node.attest(sealed());
  for (const name of ["cer", "bundle"]) {
    expect(verify({ ...envelope, payload: { pay: 9999 }, [name]: envelope }).verdict).toBe("failed");
    expect(verify({ ...project, projectTitle: "forged", [name]: project }).verdict).toBe("failed");
    expect(verify({ ...signed, response: { [name]: sealed() } }).verdict).toBe("failed");
  }
  expect(verify({ ...signed, response: sealed() }).verdict).toBe("failed");
  expect(verify({ ...signed, attestation: { nodeId: "Bank" }, issuedAt: "2020" }).unprotected).toEqual([
    "attestation",
    "issuedAt",
  ]);
});

test("a changed type does not turn a trusted node's record into an unsupported one", () => {
  const signed = node.attest(sealed());
  const renamed = { ...signed, cer: { ...signed.cer, bundleType: "other" } };
  expect([verify(renamed).verdict, verify(renamed, []).verdict]).toEqual(["failed", "unsupported"]);
});

test("two versions differ at their deepest changed members", () => {
  expect(differences({ a: { b: 1, c: [1, 2] }, d: null }, { a: { c: [1], b: "1" } })).toEqual([
    { path: "a.b", left: 1, right: "1" },
    { path: "a.c.1", left: 2, right: undefined },
    { path: "d", left: null, right: undefined },
  ]);
});
