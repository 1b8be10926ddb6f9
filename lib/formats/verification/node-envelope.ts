// A node's second signature, the verification envelope, in its three forms.
import { ENVELOPE_ATTESTATION, ENVELOPE_TYPE } from "../cer/attestation";
import { pick } from "../cer/bundle";
import type { KeyDocument } from "../cer/key-document";
import { isObject, type JsonObject } from "../json";
import { checkNodeSignature } from "./node-signature";
import { checkNamed, type Check } from "./result";
import type { Unwrapped } from "./unwrap";

const check = checkNamed("envelopeSignature", "Envelope signature");

/** An envelope inside `meta` was signed before it was put there. */
function withoutEnvelope({ meta, ...bundle }: JsonObject): JsonObject {
  if (!isObject(meta)) return { ...bundle, meta };
  const kept = Object.entries(meta).filter(
    ([name]) => !/^verificationEnvelope(Type|Signature|Verification)?$/.test(name),
  );
  const isEmptied = kept.length === 0 && Object.keys(meta).length > 0;
  return isEmptied ? bundle : { ...bundle, meta: Object.fromEntries(kept) };
}

function signedContent(
  envelope: JsonObject,
  attestation: JsonObject,
  bundle: JsonObject,
): JsonObject | undefined {
  if (envelope.envelopeType === undefined) return envelope;
  if (envelope.envelopeType !== ENVELOPE_TYPE) return undefined;
  if (envelope.scope === "full_bundle")
    return { attestation, bundle: withoutEnvelope(bundle), envelopeType: ENVELOPE_TYPE };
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

export function checkNodeEnvelope(
  { envelope, bundle }: Unwrapped,
  node: readonly KeyDocument[],
  receiptKid: unknown,
): Check[] {
  if (!envelope) return [];
  const given = envelope.content;
  const attestation = pick(isObject(given.attestation) ? given.attestation : {}, ENVELOPE_ATTESTATION);
  const content = signedContent(given, attestation, bundle);
  if (!content) return [check.skip("This form of envelope is not one that can be checked here.")];
  if (node.length === 0) return [check.skip("No trusted key can check it.")];

  const isOldest = content === given;
  if (isOldest && given.certificateHash !== undefined && given.certificateHash !== bundle.certificateHash) {
    return [check.fail("The envelope belongs to another record.", "ATTESTATION_INVALID_SIGNATURE")];
  }
  const kid = attestation.kid ?? given.kid ?? receiptKid;
  return [
    checkNodeSignature(
      check,
      { what: "envelope", content, signature: envelope.signature, kid, allowsP256: isOldest },
      node,
    ),
  ];
}
