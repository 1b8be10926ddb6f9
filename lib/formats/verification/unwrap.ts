// Finds the record and its signatures among the shapes in which they are passed around.
import { isObject, type JsonObject } from "../json";

export interface Unwrapped {
  bundle: JsonObject;
  /** The members that lead from the file to the bundle. */
  path: string[];
  receipt?: { content: unknown; signature: unknown; kid: unknown };
  envelope?: { content: JsonObject; signature: unknown };
  logProof?: unknown;
  /** An attestation id with no signature, as old nodes gave. */
  hasLegacyStamp: boolean;
  /** Ways in which the wrapping contradicts the record, so that two readers could see different things. */
  contradictions: string[];
  /** Members of the wrapping that are no part of any known shape, and that nothing protects. */
  strays: string[];
}

/** What a package, a node's reply or the vendor's evidence pack puts beside the record. */
const WRAPPING = new Set(
  `bundle cer response receipt signature signatureB64Url receiptSignature verificationEnvelope
   verificationEnvelopeSignature attestation attestationId attestorKeyId kid ok bundleType certificateHash
   nodeRuntimeHash protocolVersion issuedAt verificationUrl visibility logProof`.split(/\s+/),
);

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

  const wrappers = [...new Set([file, wrapper])].filter((holder) => holder !== bundle);
  const candidates = (holder: JsonObject): string[] =>
    ["snapshot", "cer", "bundle"].filter((name) => member(holder, name));
  const contradictions = [
    ...[...new Set([file, wrapper, bundle])]
      .filter((holder) => candidates(holder).length > 1)
      .map((holder) => `It holds more than one record, under ${candidates(holder).join(" and ")}.`),
    ...wrappers
      .filter(
        ({ certificateHash }) => certificateHash !== undefined && certificateHash !== bundle.certificateHash,
      )
      .map(() => "The certificateHash beside the record differs from the one inside it."),
  ];

  const signed = holders.find(({ receipt }) => receipt != null);
  const enveloped = holders.find(({ verificationEnvelope }) => isObject(verificationEnvelope));
  return {
    bundle,
    path: [...(wrapper === file ? [] : ["bundle"]), ...(bundle === wrapper ? [] : ["cer"])],
    receipt: signed && {
      content: signed.receipt,
      signature: signed.signature ?? signed.signatureB64Url ?? signed.receiptSignature,
      kid: signed.attestorKeyId ?? signed.kid,
    },
    envelope: enveloped && {
      content: enveloped.verificationEnvelope as JsonObject,
      signature: enveloped.verificationEnvelopeSignature,
    },
    logProof: file.logProof ?? wrapper.logProof ?? bundle.logProof,
    contradictions,
    strays: wrappers.flatMap(Object.keys).filter((name) => !WRAPPING.has(name)),
    hasLegacyStamp: holders.some(({ attestationId }) => attestationId !== undefined),
  };
}
