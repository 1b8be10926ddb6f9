import { ed25519 } from "@noble/curves/ed25519.js";
import { base64urlnopad } from "@scure/base";

// Node's own is over ten times faster; asking for it this way keeps it out of browser bundles.
const nodeCrypto = globalThis.process?.getBuiltinModule?.("node:crypto");

/** Plain RFC 8032 over the UTF-8 of the text. The key must be 32 bytes. */
export function verifyEd25519(text: string, signature: Uint8Array, publicKey: Uint8Array): boolean {
  if (signature.length !== 64) return false;
  const message = new TextEncoder().encode(text);
  if (!nodeCrypto) return ed25519.verify(signature, message, publicKey, { zip215: false });
  const key = { kty: "OKP", crv: "Ed25519", x: base64urlnopad.encode(publicKey) };
  return nodeCrypto.verify(null, message, { key, format: "jwk" }, signature);
}
