import { randomUUID } from "node:crypto";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems, invalidField } from "@/lib/core/errors";
import { orRefuse } from "@/lib/core/input";
import { exceedsItemLimit, tooLarge } from "@/lib/core/limits";
import { signAttestation } from "@/lib/formats/cer/attestation";
import { AI_BUNDLE_TYPE, type Bundle } from "@/lib/formats/cer/bundle";
import { CanonicalizationError } from "@/lib/formats/cer/canonical";
import { isObject, parseJson, type JsonObject } from "@/lib/formats/json";
import { examineRecord } from "@/lib/formats/verification/verify";
import { findByExecution, insertRecord, type StoredRecord } from "./record-rows";

function invalidBundle(reasons: string[]): Error {
  return errorFromProblems(
    "INVALID_BUNDLE",
    reasons.map((reason) => ({ field: "", reason })),
  );
}

/** Nothing is signed that a verifier would not call intact. */
function requireIntact(context: ProjectContext, text: string): { bundle: Bundle; hashed: JsonObject } {
  const body = orRefuse(parseJson(text, context.limits.jsonDepth));
  if (!isObject(body)) throw invalidField("", "The body must be a JSON object: the bundle itself.");
  if (body.bundleType !== AI_BUNDLE_TYPE || !isObject(body.snapshot)) {
    throw invalidBundle([
      `The body must be a bare bundle, with a snapshot and the bundleType ${AI_BUNDLE_TYPE}.`,
    ]);
  }
  const { verification, record } = examineRecord(text, { maxDepth: context.limits.jsonDepth });
  if (verification.verdict !== "intact" || !record) {
    const failures = verification.checks
      .filter(({ status }) => status === "fail")
      .map(({ detail }) => detail);
    throw invalidBundle(failures.length > 0 ? failures : [verification.summary]);
  }
  return { bundle: body as Bundle, hashed: record.hashed };
}

/** Signs and stores a sealed bundle. The same record again gets its first receipt. */
export async function attestRecord(context: ProjectContext, bundleText: string): Promise<StoredRecord> {
  authorise(context, "write");
  if (exceedsItemLimit(bundleText, context.limits)) throw tooLarge("The record", context.limits, "itemBytes");
  const { bundle, hashed } = requireIntact(context, bundleText);

  const record = { bundle, attestation: sign(context, bundle) };
  if (await insertRecord(context, record, { text: bundleText.trim(), hashed })) return record;

  const first = await findByExecution(context, bundle.snapshot.executionId);
  if (first?.bundle.certificateHash === bundle.certificateHash) return first;
  throw errorFromProblems("EXECUTION_MUTATION_DETECTED", [
    { field: "executionId", reason: "is already certified with other content" },
  ]);
}

function sign({ node }: ProjectContext, bundle: Bundle): StoredRecord["attestation"] {
  try {
    return signAttestation(bundle, node.signer, {
      attestationId: randomUUID(),
      attestedAt: new Date().toISOString(),
    });
  } catch (error) {
    // The envelope also covers members that the certificate hash does not.
    throw error instanceof CanonicalizationError
      ? invalidBundle([`The record is malformed: ${error.message}.`])
      : error;
  }
}
