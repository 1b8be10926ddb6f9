// Signed envelopes, in the shape of SmartLedger's. The shape is the same; interoperability is not claimed.
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { ml_dsa87 } from "@noble/post-quantum/ml-dsa.js";
import { base64, hex } from "@scure/base";
import { canonicalJson, hashCanonical } from "../cer/canonical";
import { sha256Bytes } from "../hash";
import type { JsonObject } from "../json";
import { ALGORITHMS, type AlgorithmName } from "./algorithms";

/** Names our signing rule from inside the signed bytes. */
export const ENVELOPE_VERSION = "attestary.envelope.v1";

export interface EnvelopeKey {
  algorithm: AlgorithmName;
  publicKey: Uint8Array;
  secretKey: Uint8Array;
}

export interface EnvelopeMeta extends JsonObject {
  creator: string;
  createdAt?: string;
  contentType?: string;
  /** `envelopeHash` of the envelope before this one. */
  parentId?: string;
}

export interface SignedEnvelope {
  payload: unknown;
  meta: JsonObject;
  _signature: { algorithm: string; keyId?: string; publicKey: string; signature: string; timestamp?: string };
}

export function generateEnvelopeKey(algorithm: AlgorithmName = "ml-dsa-87"): EnvelopeKey {
  return { algorithm, ...ALGORITHMS[algorithm].generate() };
}

/** A seed is 32 random bytes, and all that need be kept of the key. */
export function envelopeKeyFromSeed(seed: Uint8Array): EnvelopeKey {
  return { algorithm: "ml-dsa-87", ...ml_dsa87.keygen(seed) };
}

export function envelopeKeyId(publicKey: Uint8Array): string {
  return hex.encode(sha256Bytes(publicKey).slice(0, 16));
}

/** Signs the RFC 8785 text of the payload and the meta. */
export function createEnvelope(payload: unknown, given: EnvelopeMeta, key: EnvelopeKey): SignedEnvelope {
  const createdAt = given.createdAt ?? new Date().toISOString();
  // Through JSON first, so that what is signed is what a saved copy will hold.
  const signed = JSON.parse(
    JSON.stringify({ payload: payload ?? null, meta: { ...given, createdAt, version: ENVELOPE_VERSION } }),
  ) as Omit<SignedEnvelope, "_signature">;
  const signature = ALGORITHMS[key.algorithm].sign(
    utf8ToBytes(canonicalJson(signed, "jcs-v1")),
    key.secretKey,
  );
  return {
    ...signed,
    _signature: {
      algorithm: key.algorithm,
      keyId: envelopeKeyId(key.publicKey),
      publicKey: base64.encode(key.publicKey),
      signature: base64.encode(signature),
      timestamp: createdAt,
    },
  };
}

/** Covers what was signed and who signed it, but not the signature, which can be respelled. */
export function envelopeHash({
  payload,
  meta,
  _signature: { algorithm, publicKey },
}: SignedEnvelope): string {
  return hashCanonical({ payload, meta, algorithm, publicKey });
}
