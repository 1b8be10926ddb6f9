import { z } from "zod";
import type { StoredRecord } from "@/lib/records/record-rows";

const object = z.looseObject({});

export const NodeReply = z
  .looseObject({
    ok: z.literal(true),
    certificateHash: z.string(),
    attestationId: z.string(),
    receipt: object,
    signature: z.string().describe("Ed25519 over the receipt's canonical JSON, as unpadded base64url."),
    verificationEnvelope: object,
    verificationEnvelopeSignature: z.string(),
    verificationUrl: z.string(),
  })
  .meta({ id: "NodeReply" });

/** Repeats some values under each name that the format's clients are known to read. */
export function nodeReply(
  { bundle, attestation }: StoredRecord,
  publicUrl: string,
): z.infer<typeof NodeReply> {
  const { attestationId, attestedAt, attestorKeyId, nodeRuntimeHash, protocolVersion } = attestation.receipt;
  const { bundleType, certificateHash } = bundle;
  const identity = { bundleType, certificateHash, attestationId, nodeRuntimeHash, protocolVersion };
  return {
    ok: true,
    ...identity,
    attestation: {
      ...identity,
      attestedAt,
      requestId: attestationId,
      verified: true,
      checks: ["snapshot_hashes", "certificate_hash"],
    },
    ...attestation,
    signatureB64Url: attestation.signature,
    attestorKeyId,
    kid: attestorKeyId,
    issuedAt: attestedAt,
    verificationUrl: `${publicUrl}/verify`,
    visibility: "hidden",
  };
}
