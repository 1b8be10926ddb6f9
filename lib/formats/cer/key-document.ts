// The public keys of a node, as served at /.well-known/nexart-node.json.
import { base64, base64urlnopad, hex } from "@scure/base";
import { z } from "zod";
import { decodeBase64 } from "../base64";
import { parseJsonFile } from "../json";
import { parseWith, type Parsed } from "../problems";

const SPKI_PREFIX = hex.decode("302a300506032b6570032100");
const KEY_BYTES = 32;

export const KeyDocument = z
  .looseObject({
    nodeId: z.string().min(1),
    operator: z.string().optional(),
    activeKid: z.string().optional(),
    keys: z.array(
      z.looseObject({
        kid: z.string().min(1),
        status: z.string().optional(),
        revoked: z.boolean().optional(),
        publicKey: z.string().optional(),
        publicKeyJwk: z
          .looseObject({ crv: z.string().optional(), x: z.string().optional(), y: z.string().optional() })
          .optional(),
        publicKeySpkiB64: z.string().optional(),
        validFrom: z.string().nullish(),
        validTo: z.string().nullish(),
      }),
    ),
    envelopeKeys: z
      .array(
        z.looseObject({
          publicKey: z.string(),
          status: z.string().optional(),
          revoked: z.boolean().optional(),
        }),
      )
      .optional()
      .describe("Keys whose signed envelopes count as this node's."),
  })
  .meta({ id: "KeyDocument" });
export type KeyDocument = z.infer<typeof KeyDocument>;
export type PublishedKey = KeyDocument["keys"][number];

/** A file of keys to trust: one document, or a list of them. */
export function readKeyDocuments(file: Uint8Array): Parsed<KeyDocument[]> {
  const json = parseJsonFile(file);
  if (!json.ok) return json;
  if (Array.isArray(json.value)) return parseWith(z.array(KeyDocument), json.value);
  const parsed = parseWith(KeyDocument, json.value);
  return parsed.ok ? { ok: true, value: [parsed.value] } : parsed;
}

/** The raw Ed25519 key, from whichever of its three spellings the document has. */
export function publicKeyBytes(key: PublishedKey): Uint8Array | undefined {
  if ((key.publicKeyJwk?.crv ?? "Ed25519") !== "Ed25519") return undefined;
  const bytes = decodeBase64(key.publicKey ?? key.publicKeyJwk?.x ?? key.publicKeySpkiB64 ?? "");
  if (bytes?.length === KEY_BYTES) return bytes;
  const isSpki =
    bytes?.length === SPKI_PREFIX.length + KEY_BYTES && SPKI_PREFIX.every((byte, at) => bytes[at] === byte);
  return isSpki ? bytes.slice(SPKI_PREFIX.length) : undefined;
}

export function isRevoked(key: Pick<PublishedKey, "revoked" | "status">): boolean {
  return key.revoked === true || key.status === "revoked";
}

export interface KeyHistory {
  kid: string;
  createdAt: string;
  /** When it stopped signing. What it signed until then stays valid. */
  retiredAt?: string | undefined;
  revokedAt?: string | undefined;
}

export function publishKey(key: KeyHistory & { publicKey: Uint8Array }): PublishedKey {
  const x = base64urlnopad.encode(key.publicKey);
  return {
    kid: key.kid,
    alg: "Ed25519",
    algorithm: "Ed25519",
    use: "sig",
    status: key.revokedAt ? "revoked" : key.retiredAt ? "deprecated" : "active",
    revoked: key.revokedAt !== undefined,
    revokedAt: key.revokedAt,
    publicKey: x,
    publicKeyJwk: { kty: "OKP", crv: "Ed25519", x },
    publicKeySpkiB64: base64.encode(new Uint8Array([...SPKI_PREFIX, ...key.publicKey])),
    createdAt: key.createdAt,
    notBefore: key.createdAt,
    validFrom: key.createdAt,
    validTo: key.retiredAt ?? null,
  };
}
