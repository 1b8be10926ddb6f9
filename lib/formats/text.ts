import { z } from "zod";
import { refuse, type Parsed } from "./problems";

/** Postgres `text` holds neither NUL nor half of a surrogate pair. */
export function isStorable(text: string): boolean {
  return !text.includes("\0") && text.isWellFormed();
}

/** For columns that are derived for display. The evidence itself keeps the exact value. */
export function toStorable(text: string, maxLength: number): string {
  const clean = text.slice(0, maxLength).toWellFormed().replaceAll("\0", "\uFFFD");
  return text.length > maxLength ? `${clean.replace(/\uFFFD$/, "")}…` : clean;
}

export function storableText(maxLength: number): z.ZodString {
  return z.string().max(maxLength).refine(isStorable, "must not hold NUL or an unpaired surrogate");
}

/** A name that is stored, indexed and looked up exactly as given. */
export function identifier(maxLength: number): z.ZodString {
  return storableText(maxLength).min(1);
}

/** Case, accents and character width make no difference to a search, in whichever script. */
export function foldForSearch(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .toUpperCase()
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC");
}

export type TextEncoding = "utf-8" | "utf-16le" | "utf-16be";

/** By the byte-order mark or, without one, by the zero byte that UTF-16 gives an ASCII character. */
export function detectEncoding([first, second]: Uint8Array): TextEncoding {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** Refuses bad bytes rather than replace them: evidence must not change on its way in. */
export function decodeText(bytes: Uint8Array, encoding: string = detectEncoding(bytes)): Parsed<string> {
  try {
    return { ok: true, value: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  } catch {
    return refuse("", `The text is not valid ${encoding.toUpperCase()}; save it as UTF-8.`);
  }
}

function isKnownEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

export const EncodingLabel = z
  .string()
  .refine(isKnownEncoding, "must be an encoding such as utf-8, windows-1252 or shift_jis");

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Stricter than `Number`, which reads "" as 0 and "0x10" as 16. */
export function parseDecimal(text: string): number | undefined {
  const value = text.length < 400 && DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

export function formatBytes(bytes: number): string {
  const units = ["bytes", "KiB", "MiB", "GiB"];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power]}`;
}
