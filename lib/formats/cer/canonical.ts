import { sha256Hex } from "../hash";

/** `nexart-v1` escapes an unpaired surrogate and RFC 8785 (`jcs-v1`) refuses it. They differ in nothing else. */
export type Profile = "nexart-v1" | "jcs-v1";

export class CanonicalizationError extends Error {}

function canonicalString(text: string, profile: Profile): string {
  if (profile === "jcs-v1" && !text.isWellFormed()) {
    throw new CanonicalizationError("RFC 8785 cannot write a string that holds an unpaired surrogate");
  }
  return JSON.stringify(text);
}

/** Written out directly: sorting into a new object would reorder integer-like keys and lose `__proto__`. */
export function canonicalJson(value: unknown, profile: Profile = "nexart-v1"): string {
  if (typeof value === "string") return canonicalString(value, profile);
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "number") {
    if (!Number.isFinite(value)) throw new CanonicalizationError("a number is too large to be hashed");
    return String(value);
  }
  if (typeof value !== "object") throw new CanonicalizationError(`${typeof value} is not a JSON value`);

  let text = "";
  if (Array.isArray(value)) {
    for (const element of value) text += `${text && ","}${canonicalJson(element, profile)}`;
    return `[${text}]`;
  }
  // The default order is by UTF-16 code unit, which is what the format asks for.
  for (const key of Object.keys(value).sort()) {
    const member = (value as Record<string, unknown>)[key];
    if (member !== undefined) {
      text += `${text && ","}${canonicalString(key, profile)}:${canonicalJson(member, profile)}`;
    }
  }
  return `{${text}}`;
}

export function hashCanonical(value: unknown, profile?: Profile): string {
  return `sha256:${sha256Hex(canonicalJson(value, profile))}`;
}

/** The hash of an input or output: a string is hashed bare, anything else as canonical JSON. */
export function contentHash(value: unknown, profile?: Profile): string {
  return typeof value === "string" ? `sha256:${sha256Hex(value)}` : hashCanonical(value, profile);
}
