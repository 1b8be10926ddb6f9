import { base64 } from "@scure/base";
import { isRevoked, type KeyDocument } from "../cer/key-document";
import { keysOfLog, parseCheckpoint } from "../log/checkpoint";
import { isIncluded, leafHash } from "../log/merkle";
import { checkNote } from "../log/note";
import { decodeHashes, InclusionProof, parseEntry } from "../log/proof";
import { describeProblem, parseWith, quote } from "../problems";
import { checkNamed, type Check } from "./result";
import type { Unwrapped } from "./unwrap";

const CODE = "LOG_PROOF_INVALID";
const inclusion = checkNamed("logInclusion", "In the log");
const signature = checkNamed("logCheckpoint", "Log checkpoint signature");

export function checkInclusion(proof: InclusionProof, trusted: readonly KeyDocument[]): Check[] {
  const parsed = parseCheckpoint(proof.checkpoint);
  if (!parsed.ok)
    return [inclusion.fail(`The log's checkpoint is malformed. ${parsed.problems[0]?.reason}`, CODE)];
  const checkpoint = parsed.value;
  const leaf = { index: proof.index, hash: leafHash(base64.decode(proof.entry)) };
  const log = quote(checkpoint.origin);
  const signed = {
    valid: signature.pass(`A trusted key signed this state of the log ${log}.`),
    invalid: signature.fail(`The checkpoint is not what the log ${log} signed.`, CODE),
    "unknown key": signature.skip(
      `No trusted key signed this state of the log ${log}, so the proof shows nothing.`,
    ),
  }[
    checkNote(
      checkpoint.note,
      keysOfLog(checkpoint.origin, trusted, (key) => !isRevoked(key)),
    )
  ];

  return [
    isIncluded(leaf, decodeHashes(proof.hashes), checkpoint)
      ? inclusion.pass(`It is the entry at index ${proof.index}, in a log of ${checkpoint.size}.`)
      : inclusion.fail("The proof does not lead from this entry to the log's root hash.", CODE),
    signed,
  ];
}

export function checkProofOf(
  { kind, hash }: { kind: string; hash: unknown },
  logProof: unknown,
  trusted: readonly KeyDocument[],
): Check[] {
  const proof = parseWith(InclusionProof, logProof, ["logProof"]);
  if (!proof.ok)
    return [
      inclusion.fail(`The log proof is malformed: ${proof.problems.map(describeProblem).join("; ")}.`, CODE),
    ];
  const entry = parseEntry(base64.decode(proof.value.entry));
  if (entry?.kind !== kind || entry.hash !== hash) {
    return [inclusion.fail(`The log proof is for another ${kind}.`, CODE)];
  }
  return checkInclusion(proof.value, trusted);
}

/** Nothing, for a file that claims no place in a log. */
export function checkLogProof({ logProof, bundle }: Unwrapped, trusted: readonly KeyDocument[]): Check[] {
  return logProof === undefined
    ? []
    : checkProofOf({ kind: "record", hash: bundle.certificateHash }, logProof, trusted);
}
