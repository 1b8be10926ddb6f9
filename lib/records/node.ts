import { createPrivateKey, sign } from "node:crypto";
import type { Signer } from "@/lib/formats/cer/attestation";
import { publishKey, type KeyDocument } from "@/lib/formats/cer/key-document";
import { envelopeKeyFromSeed, type EnvelopeKey } from "@/lib/formats/envelope/create";
import { sha256Hex } from "@/lib/formats/hash";
import type { KeyFile } from "./key-file";

export interface AttestationNode {
  readonly signer: Signer;
  readonly envelopeKey: EnvelopeKey;
  readonly keyDocument: KeyDocument;
}

export function createNode({ nodeId, activeKid, keys }: KeyFile, release: string): AttestationNode {
  const active = keys.find(({ kid }) => kid === activeKid);
  if (!active) throw new Error("activeKid names none of the keys");
  const privateKey = createPrivateKey({ key: active.jwk, format: "jwk" });
  const publicKeyOf = ({ jwk }: KeyFile["keys"][number]): Uint8Array => Buffer.from(jwk.x, "base64url");
  return {
    signer: {
      nodeId,
      kid: activeKid,
      nodeRuntimeHash: `sha256:${sha256Hex(`attestary@${release}`)}`,
      publicKey: publicKeyOf(active),
      sign: (text) => sign(null, Buffer.from(text), privateKey),
    },
    envelopeKey: envelopeKeyFromSeed(Buffer.from(active.envelope.seed ?? "", "base64")),
    keyDocument: {
      nodeId,
      operator: "Attestary",
      activeKid,
      keys: keys.map((key) => publishKey({ ...key, publicKey: publicKeyOf(key) })),
      envelopeKeys: keys.map(({ kid, envelope, retiredAt, revokedAt }) => ({
        kid,
        algorithm: "ml-dsa-87",
        status: revokedAt ? "revoked" : retiredAt ? "deprecated" : "active",
        publicKey: envelope.publicKey,
      })),
    },
  };
}
