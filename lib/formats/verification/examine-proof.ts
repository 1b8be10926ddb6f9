// Proof that a record exists, without the record.
import { base64 } from "@scure/base";
import type { KeyDocument } from "../cer/key-document";
import { parseEntry, parseTlogProof } from "../log/proof";
import { describeProblem, quote } from "../problems";
import { checkInclusion, checkLogProof } from "./log-proof";
import { checkReading, type Reading } from "./reading";
import { conclude, hasPassed, malformed, structure, type Examination } from "./result";
import { checkSignatures } from "./signatures";
import type { Unwrapped } from "./unwrap";

export const PROOF_ONLY_TYPE = "attestary.proof.v1";
const MEMBERS = ["bundleType", "certificateHash", "receipt", "signature", "logProof"];

const NO_CONTENT = "The record itself is not in this file, so nothing is shown about its content.";
const UNVOUCHED = `The proof holds together, but no trusted key vouches for it: anyone could have made this file. ${NO_CONTENT}`;

export function examineProofOnly(file: Unwrapped, reading: Reading): Examination {
  const { bundle } = file;
  // Otherwise a genuine receipt could be passed around with made-up content beside it.
  const extras = [...Object.keys(bundle).filter((name) => !MEMBERS.includes(name)), ...file.strays];
  if (extras.length > 0)
    return malformed(`A proof holds no content, but this one has ${extras.map(quote).join(", ")}.`);
  if (typeof bundle.certificateHash !== "string" || !file.receipt)
    return malformed("A proof needs a certificateHash and a receipt.");

  const { signer, warnings, checks } = checkSignatures(file, reading.trusted);
  return {
    verification: conclude({
      verdict: signer ? "verified" : "intact",
      summary: signer ? `A trusted key signed this hash. ${NO_CONTENT}` : UNVOUCHED,
      kind: "proof",
      checks: [
        checkReading(reading, file.contradictions),
        ...checks,
        ...checkLogProof(file, reading.trusted),
      ],
      signer,
      hidden: ["the whole record"],
      warnings,
      bundleType: PROOF_ONLY_TYPE,
      certificateHash: bundle.certificateHash,
    }),
  };
}

export function examineTlogProof(text: string, trusted: readonly KeyDocument[]): Examination {
  const proof = parseTlogProof(text);
  if (!proof.ok) return malformed(proof.problems.map(describeProblem).join(" "));
  const entry = parseEntry(base64.decode(proof.value.entry));
  if (!entry) {
    const summary = "This log proof does not carry its entry in a known form, so it cannot be checked here.";
    return { verification: conclude({ verdict: "unsupported", summary }) };
  }
  const checks = [
    structure.pass(`It is a proof for the ${entry.kind} ${entry.hash}.`),
    ...checkInclusion(proof.value, trusted),
  ];
  const isVouched = hasPassed(checks, "logCheckpoint");
  return {
    verification: conclude({
      verdict: isVouched ? "verified" : "intact",
      summary: isVouched ? `This hash is in a log that a trusted key signed. ${NO_CONTENT}` : UNVOUCHED,
      kind: "proof",
      checks,
      hidden: ["the whole record"],
      certificateHash: entry.hash,
    }),
  };
}
