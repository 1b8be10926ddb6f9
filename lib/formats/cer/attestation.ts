// What a node signs: a receipt for the hash, and an envelope over the hashed members.
import { base64urlnopad } from "@scure/base";
import type { JsonObject } from "../json";
import { pick, type Bundle } from "./bundle";
import { canonicalJson } from "./canonical";

export const ENVELOPE_TYPE = "nexart.verification.envelope.v2";
export const ENVELOPE_ATTESTATION = [
  "attestationId",
  "attestedAt",
  "kid",
  "nodeRuntimeHash",
  "protocolVersion",
];
const ENVELOPE_WHITELIST = ["bundleType", "version", "createdAt", "snapshot", "context", "contextSummary"];

export interface Signer {
  nodeId: string;
  kid: string;
  nodeRuntimeHash: string;
  publicKey: Uint8Array;
  /** Ed25519 over the UTF-8 of the text. */
  sign(text: string): Uint8Array;
}

export interface Receipt extends JsonObject {
  receiptVersion: "attestation.receipt.v1";
  attestationId: string;
  attestedAt: string;
  attestorKeyId: string;
  certificateHash: string;
  nodeId: string;
  nodeRuntimeHash: string;
  protocolVersion: string;
  timestampType: "node-issued";
  /** Only on a redacted copy that the node made itself: the hash of its original. */
  redactedFrom?: string;
}

/** With the bundle as `cer`, these make a package. */
export interface Attestation {
  receipt: Receipt;
  signature: string;
  verificationEnvelope: JsonObject;
  verificationEnvelopeSignature: string;
}

export function signAttestation(
  bundle: Bundle,
  signer: Signer,
  { redactedFrom, ...stamp }: { attestationId: string; attestedAt: string; redactedFrom?: string },
): Attestation {
  const { nodeId, kid, nodeRuntimeHash } = signer;
  const shared = { ...stamp, nodeRuntimeHash, protocolVersion: bundle.snapshot.protocolVersion };
  const receipt: Receipt = {
    receiptVersion: "attestation.receipt.v1",
    ...shared,
    attestorKeyId: kid,
    certificateHash: bundle.certificateHash,
    nodeId,
    timestampType: "node-issued",
    ...(redactedFrom && { redactedFrom }),
  };
  const sign = (value: unknown): string => base64urlnopad.encode(signer.sign(canonicalJson(value)));
  const attestation = { ...shared, kid };
  const whitelisted = pick(bundle, ENVELOPE_WHITELIST);
  return {
    receipt,
    signature: sign(receipt),
    verificationEnvelope: {
      envelopeType: ENVELOPE_TYPE,
      specVersion: "v0.16.1",
      algorithm: "Ed25519",
      canonicalization: "jcs",
      kid,
      scope: "whitelist",
      signedFields: { attestation: ENVELOPE_ATTESTATION, bundle: Object.keys(whitelisted) },
      attestation,
    },
    verificationEnvelopeSignature: sign({ attestation, bundle: whitelisted }),
  };
}
