// The server's private keys. They live outside the database, so that editing it cannot forge a receipt.
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { z } from "zod";
import { invalidField } from "@/lib/core/errors";
import { envelopeKeyFromSeed } from "@/lib/formats/envelope/create";
import { sha256Hex } from "@/lib/formats/hash";
import { quote } from "@/lib/formats/problems";

export const KeyFile = z.object({
  nodeId: z.string().regex(/^[^\s+]+$/),
  activeKid: z.string().min(1),
  keys: z.array(
    z.object({
      kid: z.string().min(1),
      createdAt: z.string(),
      retiredAt: z.string().optional(),
      revokedAt: z.string().optional(),
      /** Only the active key keeps its private half, `d`. */
      jwk: z.object({
        kty: z.literal("OKP"),
        crv: z.literal("Ed25519"),
        x: z.string(),
        d: z.string().optional(),
      }),
      /** The ML-DSA-87 key that signs packs and sign-offs, in base64. Only the active one keeps its seed. */
      envelope: z.object({ publicKey: z.string(), seed: z.string().optional() }),
    }),
  ),
});
export type KeyFile = z.infer<typeof KeyFile>;

function generateKey(): KeyFile["keys"][number] {
  const { x = "", d } = generateKeyPairSync("ed25519").privateKey.export({ format: "jwk" });
  const seed = randomBytes(32);
  const publicKey = Buffer.from(envelopeKeyFromSeed(seed).publicKey).toString("base64");
  return {
    kid: sha256Hex(x).slice(0, 16),
    createdAt: new Date().toISOString(),
    jwk: { kty: "OKP", crv: "Ed25519", x, d },
    envelope: { publicKey, seed: seed.toString("base64") },
  };
}

export function generateKeyFile(): KeyFile {
  const key = generateKey();
  return { nodeId: `attestary-${randomBytes(6).toString("hex")}`, activeKid: key.kid, keys: [key] };
}

/** The old key stays published, so that its receipts stay valid, but can never sign again. */
export function rotateKey({ nodeId, keys }: KeyFile): KeyFile {
  const next = generateKey();
  const retired = keys.map((key) => ({
    ...key,
    retiredAt: key.retiredAt ?? next.createdAt,
    jwk: { ...key.jwk, d: undefined },
    envelope: { publicKey: key.envelope.publicKey },
  }));
  return { nodeId, activeKid: next.kid, keys: [...retired, next] };
}

/** For a key that may have leaked: nothing that it signed is believed any more. */
export function revokeSigningKey(file: KeyFile, kid: string): KeyFile {
  if (!file.keys.some((key) => key.kid === kid))
    throw invalidField("kid", `names no key of this server: ${quote(kid)}`);
  const replaced = kid === file.activeKid ? rotateKey(file) : file;
  const revokedAt = new Date().toISOString();
  return { ...replaced, keys: replaced.keys.map((key) => (key.kid === kid ? { revokedAt, ...key } : key)) };
}
