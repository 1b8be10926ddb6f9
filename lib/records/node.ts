import { createPrivateKey, generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { z } from "zod";
import type { Signer } from "@/lib/formats/cer/attestation";
import { publishKey, type KeyDocument } from "@/lib/formats/cer/key-document";
import { sha256Hex } from "@/lib/formats/hash";

/** The server's private keys. They live outside the database, so that editing it cannot forge a receipt. */
export const KeyFile = z.object({
  nodeId: z.string().min(1),
  activeKid: z.string().min(1),
  keys: z.array(
    z.object({
      kid: z.string().min(1),
      createdAt: z.string(),
      privateKeyJwk: z.object({
        kty: z.literal("OKP"),
        crv: z.literal("Ed25519"),
        x: z.string(),
        d: z.string(),
      }),
    }),
  ),
});
export type KeyFile = z.infer<typeof KeyFile>;

export interface AttestationNode {
  signer: Signer;
  keyDocument: KeyDocument;
}

export function generateKeyFile(): KeyFile {
  const jwk = generateKeyPairSync("ed25519").privateKey.export({ format: "jwk" });
  const kid = sha256Hex(String(jwk.x)).slice(0, 16);
  return KeyFile.parse({
    nodeId: `attestary-${randomBytes(6).toString("hex")}`,
    activeKid: kid,
    keys: [{ kid, createdAt: new Date().toISOString(), privateKeyJwk: jwk }],
  });
}

export function createNode({ nodeId, activeKid, keys }: KeyFile, release: string): AttestationNode {
  const active = keys.find(({ kid }) => kid === activeKid);
  if (!active) throw new Error("activeKid names none of the keys");
  const privateKey = createPrivateKey({ key: active.privateKeyJwk, format: "jwk" });
  return {
    signer: {
      nodeId,
      kid: activeKid,
      nodeRuntimeHash: `sha256:${sha256Hex(`attestary@${release}`)}`,
      sign: (text) => sign(null, Buffer.from(text), privateKey).toString("base64url"),
    },
    keyDocument: {
      nodeId,
      operator: "Attestary",
      activeKid,
      keys: keys.map(({ kid, createdAt, privateKeyJwk }) =>
        publishKey({ kid, createdAt, publicKey: Buffer.from(privateKeyJwk.x, "base64url") }),
      ),
    },
  };
}
