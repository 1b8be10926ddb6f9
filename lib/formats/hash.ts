import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";

// Node's own SHA-256 is several times faster; asking for it this way keeps it out of browser bundles.
const nodeCrypto = globalThis.process?.getBuiltinModule?.("node:crypto");
const encoder = new TextEncoder();

/** Over the UTF-8 of the text, in which an unpaired surrogate becomes U+FFFD. */
export function sha256Hex(text: string): string {
  return nodeCrypto ? nodeCrypto.hash("sha256", text) : bytesToHex(sha256(encoder.encode(text)));
}

/** `digestKey` without its hyphens, which is quicker to make and which a `uuid` column takes too. */
export function compactKey(...parts: string[]): string {
  return sha256Hex(JSON.stringify(parts)).slice(0, 32);
}

/** A 128-bit key for a list of texts of any length or content, to store in a `uuid` column. */
export function digestKey(...parts: string[]): string {
  const hex = compactKey(...parts);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20, 32)}`;
}

export function sha256Bytes(bytes: Uint8Array): Uint8Array {
  return nodeCrypto ? nodeCrypto.hash("sha256", bytes, "buffer") : sha256(bytes);
}
