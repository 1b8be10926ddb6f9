import { describe, expect, test } from "vitest";
import { sealed } from "@/test/support/builders";
import { newNode } from "@/test/support/node";
import { recordSamples } from "@/test/support/record-samples";
import { hasSharedData, sharedText } from "@/test/support/shared-data";
import { signAttestation } from "../cer/attestation";
import { coreProjection, coverageOf } from "../cer/coverage";
import { examineRecord, verifyRecord } from "./verify";

const node = newNode();
const trusted = [node.keyDocument];

function signed(cer = sealed(), { signer } = node) {
  return {
    cer,
    ...signAttestation(cer, signer, { attestationId: "a", attestedAt: new Date().toISOString() }),
  };
}

const verify = (file: unknown, keys = trusted) => verifyRecord(JSON.stringify(file), { trusted: keys });

test("a signed record is verified only for someone who trusts its signer", () => {
  expect(verify(signed())).toMatchObject({ verdict: "verified", ok: true, code: "OK" });
  expect(verify(signed(), [])).toMatchObject({ verdict: "intact", ok: true, code: "OK" });
});

test("keys inside the file are not trusted", () => {
  expect(verify({ ...signed(), nodeKeys: node.keyDocument }, []).verdict).toBe("intact");
});

test("another key that claims to be the trusted one fails", () => {
  const impostor = { signer: { ...node.signer, sign: newNode().signer.sign } };
  expect(verify(signed(sealed(), impostor))).toMatchObject({
    verdict: "failed",
    code: "ATTESTATION_INVALID_SIGNATURE",
  });
});

test("a genuine receipt does not vouch for a record that was edited and sealed again", () => {
  const { receipt, signature } = signed();
  expect(verify({ cer: sealed({ output: "No." }), receipt, signature })).toMatchObject({
    verdict: "failed",
    code: "RECEIPT_HASH_MISMATCH",
  });
});

test("a revoked key vouches for nothing", () => {
  const revoked = {
    ...node.keyDocument,
    keys: node.keyDocument.keys.map((key) => ({ ...key, status: "revoked" })),
  };
  expect(verify(signed(), [node.keyDocument, revoked])).toMatchObject({
    verdict: "failed",
    code: "ATTESTATION_KEY_REVOKED",
  });
});

test("a genuine package tucked inside a forged record does not stand in for it", () => {
  const forged = { ...sealed(), certificateHash: "sha256:0", ...signed() };
  expect(verify(forged).verdict).toBe("failed");
});

test("a genuine copy beside a forged record does not vouch for it", () => {
  const genuine = signed();
  const forged = { ...genuine.cer, snapshot: { ...genuine.cer.snapshot, output: "Forged." } };
  expect(verify({ ...genuine, cer: forged, bundle: genuine.cer }).verdict).toBe("failed");
  expect(verify({ ...genuine.cer, ...genuine, cer: forged }).verdict).toBe("failed");
  expect(verify({ ...genuine, certificateHash: "sha256:other" }).verdict).toBe("failed");
  expect(verify({ ...genuine, output: "Forged." })).toMatchObject({
    verdict: "verified",
    unprotected: ["output"],
  });
});

test("only hashed members are handed on for display", () => {
  const bundle = { ...sealed({}, { signals: [{ type: "a" }], meta: { by: "x" } }), approvedBy: "anyone" };
  bundle.context.note = "added";
  const { verification, record } = examineRecord(JSON.stringify(bundle));
  expect(verification.unprotected).toEqual(["context.note", "meta", "approvedBy"]);
  expect(JSON.stringify(record.hashed)).not.toMatch(/anyone|added/);
});

test.each(["", "{", "[]", "null", "{}", '{"bundleType":"cer.ai.execution.v1","snapshot":[]}'])(
  "%j fails with a reason",
  (text) => {
    expect(verifyRecord(text)).toMatchObject({
      verdict: "failed",
      ok: false,
      summary: expect.stringMatching(/\w+ \w+/),
    });
  },
);

test("an unknown kind is unsupported, not failed", () => {
  expect(verify({ bundleType: "cer.codemode.render.v1" })).toMatchObject({
    verdict: "unsupported",
    checks: [],
  });
});

test("a file saved as UTF-16 or with a byte-order mark reads the same", () => {
  const text = `\uFEFF${JSON.stringify(signed(sealed({ output: "Grüße 😀" })))}`;
  for (const encoding of ["utf8", "utf16le"]) {
    expect(verifyRecord(Buffer.from(text, encoding), { trusted }).verdict).toBe("verified");
  }
});

describe.runIf(hasSharedData)("public samples", () => {
  test.each(recordSamples)(
    "$file",
    ({ file, verdict, ok, code, keys, checks, unprotected, coreHashMatches }) => {
      const result = verifyRecord(sharedText(`cer/${file}`), {
        trusted: keys ? [JSON.parse(sharedText(`cer/${keys}`))] : [],
      });
      expect(result).toMatchObject({ ok, ...(code && { code }) });
      expect(result.verdict).toBe(verdict);
      if (coreHashMatches !== undefined) {
        const bundle = JSON.parse(sharedText(`cer/${file}`));
        expect(coverageOf(bundle, coreProjection(bundle)).matches).toBe(coreHashMatches);
      }
      if (unprotected) expect(result.unprotected.toSorted()).toEqual(unprotected.toSorted());
      if (!checks) return;
      const passed = Object.fromEntries(result.checks.map(({ id, status }) => [id, status === "pass"]));
      expect(passed).toMatchObject({
        certificateHash: checks.certificateHashMatches,
        receiptSignature: checks.receiptSignature === "valid",
        receiptHash: checks.receiptNamesThisHash,
        envelopeSignature: checks.envelopeSignature === "valid",
      });
    },
  );
});
