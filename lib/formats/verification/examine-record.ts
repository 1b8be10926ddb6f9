// A record, bare or in a package: its hashes, then who vouches for it.
import { snapshotOf } from "../cer/bundle";
import { unprotectedMembers } from "../cer/coverage";
import { quote } from "../problems";
import { checkIntegrity } from "./integrity";
import { checkLogProof } from "./log-proof";
import { checkReading, readingWarnings, type Reading } from "./reading";
import { conclude, type Examination } from "./result";
import { checkSignatures, receiptClaims } from "./signatures";
import type { Unwrapped } from "./unwrap";

const textOrNull = (value: unknown): string | null => (typeof value === "string" ? value : null);

function hiddenContentNote(redactedFrom: string | null): string {
  return redactedFrom
    ? ` This copy hides some content; its signer made it from the record ${quote(redactedFrom)}.`
    : " This copy hides some content; its link to the original is unproven.";
}

export function examineBundle(file: Unwrapped, reading: Reading): Examination {
  const { bundle } = file;
  const { plain, coverage, hidden, unsupported, ...integrity } = checkIntegrity(bundle);
  const identity = {
    bundleType: textOrNull(bundle.bundleType),
    certificateHash: textOrNull(bundle.certificateHash),
  };
  const { signer, warnings, ...signatures } = checkSignatures(file, reading.trusted);
  if (unsupported) {
    // Whatever its type, a trusted node's envelope says what the record was when it was signed.
    const checks = signatures.checks.filter(({ code }) => code === "ATTESTATION_INVALID_SIGNATURE");
    const summary = `Records of ${unsupported} cannot be checked here. That says nothing against this one.`;
    return {
      verification: conclude({
        verdict: "unsupported",
        summary,
        checks,
        ok: plain.ok,
        code: plain.code,
        ...identity,
      }),
    };
  }

  const vouching = [...signatures.checks, ...checkLogProof(file, reading.trusted)];
  const vouchingCode = vouching.find(({ status }) => status === "fail")?.code;
  // A marker in the copy proves nothing; only a trusted receipt can tie it to an original.
  const redactedFrom = signer && textOrNull(receiptClaims(file).redactedFrom);
  const reason = signer
    ? "The hashes are right, and a trusted key signed this very hash."
    : "The hashes are right, but no trusted key vouches for them: anyone could have made this file.";
  const claims =
    "identity" in snapshotOf(bundle)
      ? ["The identity in this record is its producer's claim; nobody checked it."]
      : [];

  return {
    verification: conclude({
      verdict: signer ? "verified" : "intact",
      summary: reason + (hidden.length > 0 ? hiddenContentNote(redactedFrom) : ""),
      ok: plain.ok && !vouchingCode,
      code: (plain.ok && vouchingCode) || plain.code,
      kind: "record",
      checks: [checkReading(reading, file.contradictions), ...integrity.checks, ...vouching],
      signer,
      covers: Object.keys(coverage?.projection ?? {}),
      unprotected: coverage ? [...unprotectedMembers(bundle, coverage.projection), ...file.strays] : [],
      hidden,
      warnings: [...readingWarnings(reading), ...warnings, ...claims],
      ...identity,
      redactedFrom,
      computedCertificateHash: coverage?.computedHash ?? null,
    }),
    record: coverage && { hashed: coverage.projection, whole: bundle },
  };
}
