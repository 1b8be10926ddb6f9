// An application's own key, for signing any JSON as an envelope.
import { base64 } from "@scure/base";
import { z } from "zod";
import { decodeBase64 } from "@/lib/formats/base64";
import type { KeyDocument } from "@/lib/formats/cer/key-document";
import { ALGORITHMS } from "@/lib/formats/envelope/algorithms";
import {
  createEnvelope,
  envelopeHash,
  envelopeKeyId,
  generateEnvelopeKey,
  type EnvelopeKey,
  type SignedEnvelope,
} from "@/lib/formats/envelope/create";
import type { JsonObject } from "@/lib/formats/json";
import { parseWith } from "@/lib/formats/problems";
import { examineRecord } from "@/lib/formats/verification/verify";
import { invalid, orThrow } from "./errors";
import { toJson } from "./to-json";
import { asSource, readKeys, type Checkable, type VerifyOptions } from "./verify";

export type SigningAlgorithm = "ml-dsa-87" | "bsv-ecdsa-secp256k1";

export interface SignOptions {
  contentType?: string;
  /** The envelope that this one follows. Its hash becomes `parentId`. */
  parent?: SignedEnvelope;
  /** Further members of `meta`, which are signed too. */
  meta?: JsonObject;
}

export type JsonVerification =
  | { valid: true; creator: unknown; keyId: string; payload: unknown }
  | { valid: false; code: string; error: string };

export interface AppIdentity {
  readonly name: string;
  readonly keyId: string;
  /** The public key, as `verifyJson` and `attestary verify --keys` take it. */
  readonly keyDocument: KeyDocument;
  signJson(payload: unknown, options?: SignOptions): SignedEnvelope;
  /** Trusts this identity's own key, and any in `keys`. */
  verifyJson(envelope: Checkable, options?: VerifyOptions): JsonVerification;
  /** Text for `loadAppIdentity`. It holds the secret key, unencrypted. */
  exportKeys(): string;
}

/** Valid only if one of `keys` signed it: anyone can sign with the key that they put in an envelope. */
export function verifyJson(
  envelope: Checkable,
  { keys, ...envelopePolicy }: VerifyOptions & Required<Pick<VerifyOptions, "keys">>,
): JsonVerification {
  const examined = examineRecord(asSource(envelope), { trusted: readKeys(keys), envelopePolicy });
  const { verdict, kind, signer, code, summary } = examined.verification;
  if (verdict === "failed" || verdict === "unsupported") return { valid: false, code, error: summary };
  if (kind !== "envelope")
    return { valid: false, code: "MALFORMED", error: "This is not a signed envelope." };
  if (!signer) return { valid: false, code: "UNTRUSTED_KEY", error: summary };
  const { payload, meta } = examined.record?.hashed as Pick<SignedEnvelope, "payload" | "meta">;
  return { valid: true, creator: meta.creator, keyId: signer.keyId, payload };
}

const KEY_FILE_TYPE = "attestary.identity.v1";

const Naming = z.object({
  name: z.string().min(1),
  algorithm: z.enum(Object.keys(ALGORITHMS) as SigningAlgorithm[]).default("ml-dsa-87"),
});

// Zod's own wording could quote the secret.
const KeyBytes = z
  .string({ error: "must be base64" })
  .transform((text) => decodeBase64(text))
  .pipe(z.instanceof(Uint8Array, { error: "must be base64" }));
const KeyFile = Naming.extend({ type: z.literal(KEY_FILE_TYPE), publicKey: KeyBytes, secretKey: KeyBytes });

function identityOf(name: string, key: EnvelopeKey): AppIdentity {
  const { algorithm } = key;
  const [keyId, publicKey] = [envelopeKeyId(key.publicKey), base64.encode(key.publicKey)];
  const keyDocument = { nodeId: name, keys: [], envelopeKeys: [{ keyId, algorithm, publicKey }] };
  return {
    name,
    keyId,
    keyDocument,
    signJson(payload, { contentType, parent, meta } = {}) {
      const signed = toJson({ payload, meta }) as { payload: unknown; meta?: JsonObject };
      const given = {
        ...(contentType && { contentType }),
        ...(parent && { parentId: envelopeHash(parent) }),
      };
      return createEnvelope(signed.payload, { ...signed.meta, ...given, creator: name }, key);
    },
    verifyJson: (envelope, { keys, ...policy } = {}) =>
      verifyJson(envelope, { ...policy, keys: [keyDocument, ...readKeys(keys)] }),
    exportKeys: () =>
      JSON.stringify({
        type: KEY_FILE_TYPE,
        name,
        algorithm,
        publicKey,
        secretKey: base64.encode(key.secretKey),
      }),
  };
}

/** Makes a new key pair. */
export function createAppIdentity(options: { name: string; algorithm?: SigningAlgorithm }): AppIdentity {
  const { name, algorithm } = orThrow(parseWith(Naming, options));
  return identityOf(name, generateEnvelopeKey(algorithm));
}

function isPair({ algorithm, publicKey, secretKey }: EnvelopeKey): boolean {
  const { sign, verify } = ALGORITHMS[algorithm];
  try {
    return verify(sign(publicKey, secretKey), publicKey, publicKey);
  } catch {
    return false;
  }
}

/** Takes what `exportKeys` gave. */
export function loadAppIdentity(text: string): AppIdentity {
  let saved: unknown;
  try {
    saved = JSON.parse(text);
  } catch {
    // The parser's message would quote the text.
    invalid("", "The saved keys are not JSON.");
  }
  const { name, ...key } = orThrow(parseWith(KeyFile, saved));
  if (!isPair(key)) invalid("secretKey", "does not belong to publicKey");
  return identityOf(name, key);
}
