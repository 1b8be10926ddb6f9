// Finds the record and its signatures among the shapes in which they are passed around.
import { isObject, type JsonObject } from "../json";

export interface Unwrapped {
  bundle: JsonObject;
  receipt?: { content: unknown; signature: unknown; kid: unknown };
  envelope?: { content: JsonObject; signature: unknown };
  /** An attestation id with no signature, as old nodes gave. */
  hasLegacyStamp: boolean;
}

function member(holder: unknown, name: string): JsonObject | undefined {
  const value = isObject(holder) ? holder[name] : undefined;
  return isObject(value) ? value : undefined;
}

/** Accepts a bare bundle, a package, `{bundle}`, or an attest request with its response. */
export function unwrap(file: JsonObject): Unwrapped {
  // A bundle's own members named `cer` or `bundle` are outside its hash, and must not stand in for it.
  const inner = (holder: JsonObject, name: string): JsonObject =>
    ("snapshot" in holder ? undefined : member(holder, name)) ?? holder;
  const wrapper = inner(file, "bundle");
  const bundle = inner(wrapper, "cer");

  const meta = member(bundle, "meta");
  const holders = [file, wrapper, member(wrapper, "response"), bundle, meta]
    .flatMap((holder) => [
      holder,
      ...["attestation", "proof", "certification", "seal"].map((name) => member(holder, name)),
    ])
    .filter((holder) => holder !== undefined);

  const signed = holders.find(({ receipt }) => receipt != null);
  const enveloped = holders.find(({ verificationEnvelope }) => isObject(verificationEnvelope));
  return {
    bundle,
    receipt: signed && {
      content: signed.receipt,
      signature: signed.signature ?? signed.signatureB64Url ?? signed.receiptSignature,
      kid: signed.attestorKeyId ?? signed.kid,
    },
    envelope: enveloped && {
      content: enveloped.verificationEnvelope as JsonObject,
      signature: enveloped.verificationEnvelopeSignature,
    },
    hasLegacyStamp: holders.some(({ attestationId }) => attestationId !== undefined),
  };
}
