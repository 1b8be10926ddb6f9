import type { JsonObject } from "../json";
import { examineEnvelope } from "./examine-envelope";
import { checkProofOf } from "./log-proof";
import type { Reading } from "./reading";
import { checkNamed, conclude, hasPassed, type Verification } from "./result";

const logged = checkNamed("logged", "Logged by its signer");
const UNAMBIGUOUS = { duplicateKeys: [], roundedNumbers: [] };

/** An envelope that a server signed and logged, with its proof as the member `logProof`. */
export function examineLoggedEnvelope(
  { logProof, ...envelope }: JsonObject,
  kind: "pack" | "review",
  reading: Pick<Reading, "trusted"> & Partial<Reading>,
): Verification {
  const file = { bundle: envelope, path: [], hasLegacyStamp: false, contradictions: [], strays: [] };
  const { verification } = examineEnvelope(file, { ambiguities: UNAMBIGUOUS, ...reading });
  const { verdict, certificateHash: hash, checks } = verification;
  if (verdict === "failed" || verdict === "unsupported") return verification;

  const proof = checkProofOf({ kind, hash }, logProof ?? null, reading.trusted);
  // Whoever holds the trusted envelope key also signs the log, so here an unknown signer means an edit.
  const isStray = verdict === "verified" && !hasPassed(proof, "logCheckpoint");
  const stray = logged.fail(
    `The ${kind}'s log proof is not signed by the server that signed the ${kind}.`,
    "LOG_PROOF_INVALID",
  );
  const { ok, code, ...findings } = verification;
  const named = proof.map((check) =>
    check.status === "fail"
      ? { ...check, detail: `The ${kind}'s log proof is wrong. ${check.detail}` }
      : check,
  );
  const hasFault = proof.some(({ status }) => status === "fail");
  return conclude({ ...findings, checks: [...checks, ...named, ...(isStray && !hasFault ? [stray] : [])] });
}
