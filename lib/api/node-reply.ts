// Answers in the shapes of the record format's own node.
import { z } from "zod";
import { canonicalJson } from "@/lib/formats/cer/canonical";
import { sha256Hex } from "@/lib/formats/hash";
import { examineRecord } from "@/lib/formats/verification/verify";
import type { AttestedRecord } from "@/lib/records/attest-record";
import type { PublishedRecord } from "@/lib/records/open-publication";
import { publicUrlOf } from "@/lib/records/publish-record";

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
    verificationUrl: z.string().describe("Opens once the record is published."),
  })
  .meta({ id: "NodeReply" });

/** Repeats some values under each name that the format's clients are known to read. */
export function nodeReply(
  { bundle, attestation }: AttestedRecord,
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
    verificationUrl: publicUrlOf(publicUrl, certificateHash),
    visibility: "hidden",
  };
}

export const Resolution = z.object({
  ok: z.literal(true),
  schemaVersion: z.string(),
  artifactType: z.string(),
  certificateHash: z
    .string()
    .describe("Of the bundle here, which for a redacted copy is not the hash asked for."),
  mode: z.string(),
  bundle: object.nullable().describe("Null if only proof was published."),
  canonical: z.string().nullable().describe("The exact text that was hashed."),
  links: z.record(z.string(), z.string()),
});

/** May be cached, but must be asked for again each time: publishing can be undone. */
export function resolution(published: PublishedRecord, publicUrl: string, headers: Headers): Response {
  const { verification, record } = examineRecord(published.fileText, { maxDepth: Infinity });
  const body = JSON.stringify({
    ok: true,
    schemaVersion: "1",
    artifactType: verification.bundleType ?? "",
    certificateHash: verification.certificateHash ?? published.certificateHash,
    mode: published.mode,
    bundle: record?.whole ?? null,
    canonical: record ? canonicalJson(record.hashed) : null,
    links: {
      page: publicUrlOf(publicUrl, published.certificateHash),
      package: `${publicUrl}/v1/cer/public?certificate_hash=${published.certificateHash}`,
      keys: `${publicUrl}/.well-known/nexart-node.json`,
    },
  } satisfies z.infer<typeof Resolution>);

  const caching = { etag: `"${sha256Hex(body).slice(0, 32)}"`, "cache-control": "no-cache" };
  if (headers.get("if-none-match")?.includes(caching.etag))
    return new Response(null, { status: 304, headers: caching });
  return new Response(body, { headers: { ...caching, "content-type": "application/json" } });
}

/** For JSON that must reach the client byte for byte. */
export function jsonText(text: string): Response {
  return new Response(text, { headers: { "content-type": "application/json" } });
}
