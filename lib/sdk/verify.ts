import type { Bundle } from "@/lib/formats/cer/bundle";
import { readKeyDocuments, type KeyDocument } from "@/lib/formats/cer/key-document";
import { importCer as importChecked, type CerPackage } from "@/lib/formats/cer/package";
import type { EnvelopePolicy } from "@/lib/formats/envelope/verify";
import type { Verification } from "@/lib/formats/verification/result";
import { verifyRecord } from "@/lib/formats/verification/verify";
import { orThrow } from "./errors";

/** A key document or a list of them, as a value or as the content of its file. */
export type Keys = KeyDocument | readonly KeyDocument[] | string | Uint8Array;

/** Text is best: a member that is written twice shows only there. */
export type Checkable = string | Uint8Array | object;

export interface VerifyOptions extends Omit<EnvelopePolicy, "now"> {
  /** The keys to trust. Without them the best verdict is `intact`. */
  keys?: Keys;
}

/** `readFileSync(file, "utf8")` keeps the byte-order mark that an editor may have saved. */
const withoutMark = (text: string): string => text.replace(/^\uFEFF/, "");

export function asSource(value: Checkable): string | Uint8Array {
  if (typeof value === "string") return withoutMark(value);
  return value instanceof Uint8Array ? value : (JSON.stringify(value) ?? "null");
}

export function readKeys(keys: Keys = []): KeyDocument[] {
  const source = asSource(keys);
  return orThrow(readKeyDocuments(typeof source === "string" ? new TextEncoder().encode(source) : source));
}

/** Every check that `attestary verify` makes of one record, package, envelope or evidence pack. */
export function verify(value: Checkable, { keys, ...envelopePolicy }: VerifyOptions = {}): Verification {
  return verifyRecord(asSource(value), { trusted: readKeys(keys), envelopePolicy });
}

/** Throws unless the text is intact and, given `keys`, signed by one of them. */
export function importCer(text: string, { keys }: Pick<VerifyOptions, "keys"> = {}): Bundle | CerPackage {
  const { verdict, summary } = verify(text, { keys });
  if (keys !== undefined && verdict !== "verified") throw new RangeError(summary);
  return importChecked(withoutMark(text));
}
