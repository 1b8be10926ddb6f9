// Does a trusted key vouch for the record? Keys come only from the caller, never from the file.
import type { KeyDocument, PublishedKey } from "../cer/key-document";
import { isObject, parseJson, type JsonObject } from "../json";
import { quote } from "../problems";
import { checkNodeEnvelope } from "./node-envelope";
import { checkNodeSignature, keysNamed } from "./node-signature";
import { checkNamed, hasPassed, type Check, type Verification } from "./result";
import type { Unwrapped } from "./unwrap";

const receiptSignature = checkNamed("receiptSignature", "Receipt signature");
const receiptHash = checkNamed("receiptHash", "Receipt names this record");

/** What the receipt says, whether or not its signature holds. One stored as a string is signed as those bytes. */
export function receiptClaims({ receipt }: Unwrapped): JsonObject {
  const parsed = typeof receipt?.content === "string" ? parseJson(receipt.content) : undefined;
  const claims = parsed?.ok ? parsed.value : receipt?.content;
  return isObject(claims) ? claims : {};
}

function checkReceipt(file: Unwrapped, node: KeyDocument[], kid: unknown): Check[] {
  const { receipt, bundle } = file;
  if (!receipt) {
    return [
      receiptSignature.skip(
        file.hasLegacyStamp ? "It carries an old, unsigned stamp." : "The record carries no receipt.",
      ),
    ];
  }
  const claims = receiptClaims(file);
  if (claims.certificateHash === undefined)
    return [receiptSignature.skip("The receipt names no record, so it vouches for nothing.")];

  const naming =
    claims.certificateHash === bundle.certificateHash
      ? receiptHash.pass("The receipt holds this record's certificate hash.")
      : receiptHash.fail(
          `The receipt belongs to another record: ${quote(claims.certificateHash)}.`,
          "RECEIPT_HASH_MISMATCH",
        );
  if (receipt.signature == null) return [receiptSignature.skip("The receipt carries no signature."), naming];
  if (node.length === 0) {
    const why = `The receipt claims to be from node ${quote(claims.nodeId)}, whose keys are not trusted here.`;
    return [receiptSignature.skip(why), naming];
  }
  return [checkNodeSignature(receiptSignature, { ...receipt, what: "receipt", kid }, node), naming];
}

/** Only a warning: real nodes have issued genuine receipts from before their key's stated start. */
function windowWarnings(keys: PublishedKey[], signedAt: string | null): string[] {
  const time = Date.parse(signedAt ?? "");
  const isOutside = ({ validFrom, validTo }: PublishedKey): boolean =>
    time < Date.parse(validFrom ?? "") || time > Date.parse(validTo ?? "");
  return keys.some(isOutside)
    ? ["The receipt's time lies outside the period in which its key was in use."]
    : [];
}

export function checkSignatures(
  file: Unwrapped,
  trusted: readonly KeyDocument[],
): Pick<Verification, "signer" | "warnings"> & { checks: Check[] } {
  const claims = receiptClaims(file);
  const node = trusted.filter(({ nodeId }) => nodeId === claims.nodeId);
  const kid = claims.attestorKeyId ?? claims.kid ?? file.receipt?.kid;
  const checks = [...checkReceipt(file, node, kid), ...checkNodeEnvelope(file, node, kid)];
  if (!hasPassed(checks, "receiptSignature") || !hasPassed(checks, "receiptHash"))
    return { checks, signer: null, warnings: [] };

  const time = claims.attestedAt ?? claims.timestamp;
  const signer = {
    name: String(claims.nodeId),
    keyId: String(kid),
    signedAt: typeof time === "string" ? time : null,
  };
  return { checks, signer, warnings: windowWarnings(keysNamed(kid, node), signer.signedAt) };
}
