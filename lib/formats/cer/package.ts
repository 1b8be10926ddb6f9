// Saving and loading records and packages.
import { verifyRecord, type VerifyOptions } from "../verification/verify";
import type { Attestation } from "./attestation";
import type { Bundle } from "./bundle";
import { canonicalJson } from "./canonical";

export type CerPackage = { cer: Bundle } & Partial<Attestation>;

/** Takes only the signatures from `reply`, so a node's whole answer can be passed. */
export function createPackage(cer: Bundle, reply: Partial<Attestation> = {}): CerPackage {
  const { receipt, signature, verificationEnvelope, verificationEnvelopeSignature } = reply;
  return { cer, receipt, signature, verificationEnvelope, verificationEnvelopeSignature };
}

export function exportCer(value: Bundle | CerPackage): string {
  return canonicalJson(value);
}

/** Throws unless the text is intact. Unlike the format's own SDK, it also refuses a wrong signature by a trusted node. */
export function importCer(text: string, options?: VerifyOptions): Bundle | CerPackage {
  const { verdict, summary } = verifyRecord(text, options);
  if (verdict !== "verified" && verdict !== "intact") throw new RangeError(summary);
  return JSON.parse(text) as Bundle | CerPackage;
}
