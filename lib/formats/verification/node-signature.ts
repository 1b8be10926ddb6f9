// One signature by one key of one trusted node.
import { p256 } from "@noble/curves/nist.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { decodeBase64 } from "../base64";
import { CanonicalizationError, canonicalJson } from "../cer/canonical";
import { isRevoked, publicKeyBytes, type KeyDocument, type PublishedKey } from "../cer/key-document";
import { verifyEd25519 } from "../ed25519";
import { quote } from "../problems";
import type { checkNamed, Check } from "./result";

export interface Signed {
  /** "receipt" or "envelope", for the message. */
  what: string;
  /** Text is signed as it is, anything else as canonical JSON. */
  content: unknown;
  signature: unknown;
  kid: unknown;
  /** Only the oldest form of envelope may be signed with ECDSA. */
  allowsP256?: boolean;
}

type Verifier = (text: string, signature: Uint8Array) => boolean;

function p256Verifier({ publicKeyJwk: jwk }: PublishedKey): Verifier | undefined {
  const [x, y] = [decodeBase64(jwk?.x ?? ""), decodeBase64(jwk?.y ?? "")];
  if (jwk?.crv !== "P-256" || x?.length !== 32 || y?.length !== 32) return undefined;
  const publicKey = concatBytes(Uint8Array.of(4), x, y);
  return (text, signature) =>
    p256.verify(signature, utf8ToBytes(text), publicKey, {
      lowS: false,
      format: signature.length === 64 ? "compact" : "der",
    });
}

function verifierFor(key: PublishedKey, { allowsP256 }: Signed): Verifier | undefined {
  const publicKey = publicKeyBytes(key);
  if (publicKey) return (text, signature) => verifyEd25519(text, signature, publicKey);
  return allowsP256 ? p256Verifier(key) : undefined;
}

function holds({ content, signature }: Signed, verify: Verifier): boolean {
  const bytes = typeof signature === "string" ? decodeBase64(signature) : undefined;
  try {
    return (
      bytes !== undefined && verify(typeof content === "string" ? content : canonicalJson(content), bytes)
    );
  } catch (error) {
    if (error instanceof CanonicalizationError) return false;
    throw error;
  }
}

export function keysNamed(kid: unknown, node: readonly KeyDocument[]): PublishedKey[] {
  return node.flatMap(({ keys }) => keys.filter((key) => key.kid === kid));
}

/** `node` holds every trusted document of the one node that the signature is said to come from. */
export function checkNodeSignature(
  check: ReturnType<typeof checkNamed>,
  signed: Signed,
  node: readonly KeyDocument[],
): Check {
  const signer = `key ${quote(signed.kid)} of node ${quote(node[0]?.nodeId)}`;
  const keys = keysNamed(signed.kid, node);
  if (keys.length === 0) {
    const detail = `There is no ${signer} among the trusted keys. If the node has a new key, get its key document again.`;
    return check.fail(detail, "ATTESTATION_KEY_NOT_FOUND");
  }
  if (keys.some(isRevoked)) {
    return check.fail(
      `The ${signed.what} names ${signer}, which is revoked: its signatures prove nothing.`,
      "ATTESTATION_KEY_REVOKED",
    );
  }
  const verifiers = keys.map((key) => verifierFor(key, signed)).filter((verify) => verify !== undefined);
  if (verifiers.length === 0) {
    return check.fail(`The trusted ${signer} is not an Ed25519 key.`, "ATTESTATION_KEY_FORMAT_UNSUPPORTED");
  }
  return verifiers.some((verify) => holds(signed, verify))
    ? check.pass(`Signed by ${signer}.`)
    : check.fail(`The ${signed.what} is not what ${signer} signed.`, "ATTESTATION_INVALID_SIGNATURE");
}
