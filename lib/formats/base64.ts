import { base64, base64urlnopad } from "@scure/base";

/** Either alphabet, padded or not. Undefined if it is neither. */
export function decodeBase64(text: string): Uint8Array | undefined {
  try {
    return base64urlnopad.decode(
      text
        .replaceAll("+", "-")
        .replaceAll("/", "_")
        .replace(/={1,2}$/, ""),
    );
  } catch {
    return undefined;
  }
}

/** The standard alphabet with padding, and nothing else, so that one value has one spelling. */
export function decodeStrictBase64(text: string): Uint8Array | undefined {
  try {
    return base64.decode(text);
  } catch {
    return undefined;
  }
}
