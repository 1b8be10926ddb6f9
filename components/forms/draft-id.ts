import { bytesToHex, randomBytes } from "@noble/hashes/utils.js";

/** A version-4 UUID. `crypto.randomUUID` is missing on a page served over plain HTTP. */
export function newDraftId(): string {
  return bytesToHex(randomBytes(16)).replace(/^(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");
}
