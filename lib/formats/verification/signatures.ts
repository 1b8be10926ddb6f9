// Does a trusted key vouch for the record? Keys come only from the caller, never from the file.
import { ed25519 } from "@noble/curves/ed25519.js";
import { decodeBase64 } from "../base64";
import { ENVELOPE_ATTESTATION, ENVELOPE_TYPE } from "../cer/attestation";
import { pick } from "../cer/bundle";
import { CanonicalizationError, canonicalJson } from "../cer/canonical";
import { isRevoked, publicKeyBytes, type KeyDocument } from "../cer/key-document";
import { isObject, parseJson, type JsonObject } from "../json";
import { quote } from "../problems";
import { checkNamed, type CheckResult } from "./result";
import type { Unwrapped } from "./unwrap";

const receiptSignature = checkNamed("receiptSignature", "Receipt signature");
const receiptHash = checkNamed("receiptHash", "Receipt names this record");
const envelopeSignature = checkNamed("envelopeSignature", "Envelope signature");

interface Signed {
  /** Text is signed as it is, anything else as canonical JSON. */
  content: unknown;
  signature: unknown;
  kid: unknown;
}

function isValidSignature({ content, signature }: Signed, publicKey: Uint8Array): boolean {
  const bytes = typeof signature === "string" ? decodeBase64(signature) : undefined;
  if (bytes?.length !== 64) return false;
  try {
    const message = new TextEncoder().encode(typeof content === "string" ? content : canonicalJson(content));
    return ed25519.verify(bytes, message, publicKey, { zip215: false });
  } catch (error) {
    if (error instanceof CanonicalizationError) return false;
    throw error;
  }
}

/** `node` holds every trusted document of the one node that the signature is said to come from. */
function checkSignature(check: typeof receiptSignature, signed: Signed, node: KeyDocument[]): CheckResult {
  const signer = `key ${quote(signed.kid)} of node ${quote(node[0]?.nodeId)}`;
  const keys = node.flatMap((document) => document.keys.filter(({ kid }) => kid === signed.kid));
  if (keys.length === 0)
    return check.fail(`There is no ${signer} among the trusted keys.`, "ATTESTATION_KEY_NOT_FOUND");
  if (keys.some(isRevoked))
    return check.fail(`It names ${signer}, which is revoked.`, "ATTESTATION_KEY_REVOKED");

  const publicKeys = keys.map(publicKeyBytes).filter((key) => key !== undefined);
  if (publicKeys.length === 0) {
    return check.fail(`The trusted ${signer} is not an Ed25519 key.`, "ATTESTATION_KEY_FORMAT_UNSUPPORTED");
  }
  return publicKeys.some((key) => isValidSignature(signed, key))
    ? check.pass(`Signed by ${signer}.`)
    : check.fail(
        `The ${check === receiptSignature ? "receipt" : "envelope"} is not what ${signer} signed.`,
        "ATTESTATION_INVALID_SIGNATURE",
      );
}

/** A receipt stored as a string is signed as those very bytes. */
export function receiptClaims({ receipt }: Unwrapped): JsonObject {
  const parsed = typeof receipt?.content === "string" ? parseJson(receipt.content) : undefined;
  const claims = parsed?.ok ? parsed.value : receipt?.content;
  return isObject(claims) ? claims : {};
}

function checkReceipt(record: Unwrapped, node: KeyDocument[]): CheckResult[] {
  const { receipt, bundle } = record;
  if (!receipt) {
    const why = record.hasLegacyStamp
      ? "It carries an old, unsigned stamp."
      : "The record carries no receipt.";
    return [receiptSignature.skip(why)];
  }
  const claims = receiptClaims(record);
  if (claims.certificateHash === undefined) {
    return [receiptSignature.skip("The receipt names no record, so it vouches for nothing.")];
  }
  const kid = claims.attestorKeyId ?? claims.kid ?? receipt.kid;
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
  return [checkSignature(receiptSignature, { ...receipt, kid }, node), naming];
}

/** An envelope inside `meta` was signed before it was put there. */
function withoutEnvelope({ meta, ...bundle }: JsonObject): JsonObject {
  if (!isObject(meta)) return { ...bundle, meta };
  const kept = Object.entries(meta).filter(
    ([name]) => !/^verificationEnvelope(Type|Signature|Verification)?$/.test(name),
  );
  const isEmptied = kept.length === 0 && Object.keys(meta).length > 0;
  return isEmptied ? bundle : { ...bundle, meta: Object.fromEntries(kept) };
}

function envelopeContent(envelope: JsonObject, bundle: JsonObject): JsonObject | undefined {
  if (envelope.envelopeType !== ENVELOPE_TYPE) return undefined;
  const attestation = pick(isObject(envelope.attestation) ? envelope.attestation : {}, ENVELOPE_ATTESTATION);
  if (envelope.scope === "full_bundle") {
    return { attestation, bundle: withoutEnvelope(bundle), envelopeType: ENVELOPE_TYPE };
  }
  const names = isObject(envelope.signedFields) ? envelope.signedFields.bundle : undefined;
  if (envelope.scope !== "whitelist" || !Array.isArray(names)) return undefined;
  return {
    attestation,
    bundle: pick(
      bundle,
      names.filter((name) => typeof name === "string"),
    ),
  };
}

function checkEnvelope({ envelope, bundle }: Unwrapped, node: KeyDocument[]): CheckResult[] {
  if (!envelope) return [];
  const content = envelopeContent(envelope.content, bundle);
  if (!content) return [envelopeSignature.skip("This form of envelope is not one that can be checked here.")];
  if (node.length === 0) return [envelopeSignature.skip("No trusted key can check it.")];
  const { kid } = content.attestation as JsonObject;
  return [checkSignature(envelopeSignature, { content, signature: envelope.signature, kid }, node)];
}

export function checkSignatures(record: Unwrapped, trusted: KeyDocument[]): CheckResult[] {
  const { nodeId } = receiptClaims(record);
  const node = trusted.filter((document) => document.nodeId === nodeId);
  return [...checkReceipt(record, node), ...checkEnvelope(record, node)];
}
