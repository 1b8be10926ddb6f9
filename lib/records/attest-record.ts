import { randomUUID } from "node:crypto";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { AppError, errorFromProblems, invalidField } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { exceedsItemLimit, tooLarge } from "@/lib/core/limits";
import { signAttestation, type Attestation } from "@/lib/formats/cer/attestation";
import { AI_BUNDLE_TYPE, type Bundle } from "@/lib/formats/cer/bundle";
import { CanonicalizationError } from "@/lib/formats/cer/canonical";
import { isObject, parseJson } from "@/lib/formats/json";
import type { ExaminedRecord, Verification } from "@/lib/formats/verification/result";
import { examineRecord, verifyRecord } from "@/lib/formats/verification/verify";
import { packageText } from "./record-rows";
import { newRecord, storeRecord, type NewRecord } from "./store-record";

export interface AttestedRecord {
  /** As the caller sent it. */
  bundle: Bundle;
  attestation: Attestation;
}

export function invalidBundle(reasons: string[]): Error {
  return errorFromProblems(
    "INVALID_BUNDLE",
    reasons.map((reason) => ({ field: "", reason })),
  );
}

export function reasonsOf({ checks, summary }: Verification): string[] {
  const failures = checks.filter(({ status }) => status === "fail").map(({ detail }) => detail);
  return failures.length > 0 ? failures : [summary];
}

/** Nothing is signed that a verifier would not call intact. */
function requireIntact({ limits }: ProjectContext, text: string): ExaminedRecord {
  const body = orRefuse(parseJson(text, limits.jsonDepth));
  if (!isObject(body)) throw invalidField("", "The body must be a JSON object: the bundle itself.");
  if (body.bundleType !== AI_BUNDLE_TYPE || !isObject(body.snapshot)) {
    throw invalidBundle([
      `The body must be a bare bundle, with a snapshot and the bundleType ${AI_BUNDLE_TYPE}.`,
    ]);
  }
  const { verification, record } = examineRecord(text, { maxDepth: limits.jsonDepth });
  if (verification.verdict !== "intact" || !record) throw invalidBundle(reasonsOf(verification));
  return record;
}

/** `redactedFrom` is for a copy that this server made itself, never for what a caller claims. */
export function signBundle({ node }: ProjectContext, bundle: Bundle, redactedFrom?: string): Attestation {
  try {
    return signAttestation(bundle, node.signer, {
      attestationId: randomUUID(),
      attestedAt: new Date().toISOString(),
      redactedFrom,
    });
  } catch (error) {
    // The envelope also covers members that the certificate hash does not.
    throw error instanceof CanonicalizationError
      ? invalidBundle([`The record is malformed: ${error.message}.`])
      : error;
  }
}

/** Checks and signs a sealed bundle, and stores nothing. */
export function signRecord(context: ProjectContext, bundleText: string): AttestedRecord & { row: NewRecord } {
  if (exceedsItemLimit(bundleText, context.limits)) throw tooLarge("The record", context.limits, "itemBytes");
  const record = requireIntact(context, bundleText);
  const bundle = record.whole as Bundle;
  const attestation = signBundle(context, bundle);
  const row = newRecord(context, record, {
    bundleText: bundleText.trim(),
    attestationText: JSON.stringify(attestation),
    attestedAt: new Date(attestation.receipt.attestedAt),
  });
  return { bundle, attestation, row };
}

/** Signs, stores and logs a sealed bundle. The same record again gets its first receipt. */
export async function attestRecord(context: ProjectContext, bundleText: string): Promise<AttestedRecord> {
  authorise(context, "write");
  const { bundle, attestation, row } = signRecord(context, bundleText);
  const stored = await storeRecord(context, row);
  if (stored.isNew) return { bundle, attestation };

  // A revoked key, or another `context` outside the hash, leaves first signatures that do not hold for this copy.
  const again = verifyRecord(packageText({ ...stored, bundleText }), {
    trusted: [context.node.keyDocument],
    maxDepth: context.limits.jsonDepth,
  });
  if (again.verdict === "failed") {
    throw new AppError(
      "CONFLICT",
      `This record is stored already, but its first receipt does not hold for what was sent. ${again.summary}`,
    );
  }
  return { bundle, attestation: JSON.parse(stored.attestationText) as Attestation };
}
