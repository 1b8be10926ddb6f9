import { base64urlnopad } from "@scure/base";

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
