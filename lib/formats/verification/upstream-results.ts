// Our result in the two other shapes that the format's tools know. Upstream does not publish how its
// codes map onto them, so the mapping here is our own.
import { z } from "zod";
import type { Check, Verification } from "./result";

const Status = z.enum(["PASS", "FAIL", "SKIPPED"]);

export const DetailedResult = z.object({
  status: z
    .enum(["VERIFIED", "FAILED"])
    .describe("VERIFIED means only that no check failed: an unsigned record has it too."),
  checks: z.object({
    bundleIntegrity: Status,
    nodeSignature: Status,
    receiptConsistency: Status,
    verificationEnvelope: Status,
  }),
  reasonCodes: z.array(z.string()),
  certificateHash: z.string().nullable(),
  bundleType: z.string().nullable(),
  verifiedAt: z.string(),
  verifier: z.string(),
});

export const AiefResult = z.object({
  result: z.enum(["PASS", "FAIL"]),
  reason: z.string().nullable(),
  checks: z.object({
    schemaSupported: z.boolean(),
    integrityValid: z.boolean(),
    protectedSetValid: z.boolean(),
    chainValid: z.boolean(),
  }),
  notes: z.array(z.string()),
});

const HASH_CHECKS = [
  "inputHash",
  "outputHash",
  "certificateHash",
  "projectHash",
  "registry",
  "steps",
  "signature",
];
const FORM_CHECKS = ["text", "structure"];
const VOUCHING_CHECKS = [
  "receiptSignature",
  "receiptHash",
  "envelopeSignature",
  "logInclusion",
  "logCheckpoint",
  "trustedKey",
  "policy",
];

function statusOf(checks: Check[], ids: string[]): z.infer<typeof Status> {
  const statuses = checks.filter(({ id }) => ids.includes(id)).map(({ status }) => status);
  if (statuses.includes("fail")) return "FAIL";
  return statuses.includes("pass") ? "PASS" : "SKIPPED";
}

const namesOf = (flags: Record<string, boolean>): string[] =>
  Object.keys(flags).filter((name) => flags[name]);

export function toDetailedResult(
  result: Verification,
  verifiedAt: string = new Date().toISOString(),
): z.infer<typeof DetailedResult> {
  const { checks, verdict, certificateHash, bundleType } = result;
  const fails = (...ids: string[]): boolean => statusOf(checks, ids) === "FAIL";
  const reasonCodes = namesOf({
    SCHEMA_VERSION_UNSUPPORTED: verdict === "unsupported",
    BUNDLE_CORRUPTED: fails(...FORM_CHECKS),
    BUNDLE_HASH_MISMATCH: fails(...HASH_CHECKS),
    NODE_SIGNATURE_INVALID: fails("receiptSignature", "envelopeSignature", "logCheckpoint"),
    RECEIPT_HASH_MISMATCH: fails("receiptHash"),
  });
  return {
    status: verdict === "verified" || verdict === "intact" ? "VERIFIED" : "FAILED",
    checks: {
      bundleIntegrity: statusOf(checks, [...FORM_CHECKS, ...HASH_CHECKS]),
      nodeSignature: statusOf(checks, ["receiptSignature"]),
      receiptConsistency: statusOf(checks, ["receiptHash"]),
      verificationEnvelope: statusOf(checks, ["envelopeSignature"]),
    },
    reasonCodes,
    certificateHash,
    bundleType,
    verifiedAt,
    verifier: "attestary",
  };
}

/** `chains` are those of `examineFile`; a lone record has none that could be broken. */
export function toAiefResult(
  { checks, verdict, code, warnings }: Verification,
  chains: Check[] = [],
): z.infer<typeof AiefResult> {
  const fails = (ids: string[]): boolean => statusOf(checks, ids) === "FAIL";
  const flags = {
    unsupportedSchema: verdict === "unsupported",
    malformedArtifact: fails(FORM_CHECKS),
    integrityProofMismatch: fails(HASH_CHECKS),
    verificationMaterialUnavailable: code === "ATTESTATION_KEY_NOT_FOUND",
    signatureInvalid: fails(VOUCHING_CHECKS),
    chainBreakDetected: chains.some(({ status }) => status === "fail"),
  };
  const [reason = null] = namesOf(flags);
  return {
    result: reason ? "FAIL" : "PASS",
    reason,
    checks: {
      schemaSupported: !flags.unsupportedSchema,
      integrityValid: statusOf(checks, HASH_CHECKS) === "PASS",
      protectedSetValid: !flags.unsupportedSchema && !flags.malformedArtifact,
      chainValid: !flags.chainBreakDetected,
    },
    notes: warnings,
  };
}
