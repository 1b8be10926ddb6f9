import { endOfString, parseJson, type JsonObject } from "./json";
import type { Parsed } from "./problems";

/** Places where a person reading the text and a parser can see different values. Dotted paths. */
export interface Ambiguities {
  duplicateKeys: string[];
  /** Numbers with more digits, or a wider range, than a double holds. */
  roundedNumbers: string[];
}

interface Container {
  /** Absent for an array. */
  keys?: Set<string>;
  position: string | number;
}

const MOST_REPORTED = 20;
const NUMBER = /-?\d[\d.eE+-]*/y;
const BEFORE_COLON = /\s*:/y;

function isRounded(literal: string): boolean {
  if (literal.length < 16 && !/e/i.test(literal)) return false;
  const value = Number(literal);
  const digits = literal
    .replace(/e.*/i, "")
    .replace(/\D/g, "")
    .replace(/^0+|0+$/g, "");
  if (!Number.isFinite(value) || (value === 0 && digits !== "")) return true;
  const [, whole] = /^(-?\d+)(?:\.0*)?$/.exec(literal) ?? [];
  if (whole) return String(value) !== whole && BigInt(value) !== BigInt(whole);
  // Seventeen digits are how other languages print a double; more than that is more than one holds.
  return digits.length > 17;
}

function countMembers(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const element of value) count += countMembers(element);
  else for (const key in value) count += 1 + countMembers((value as JsonObject)[key]);
  return count;
}

/** A quick test: no key was written twice if the text has no more places for a key than `parsed` has members. */
export function mayRepeatKeys(text: string, parsed: unknown): boolean {
  let places = 0;
  for (let at = text.indexOf(":"); at !== -1; at = text.indexOf(":", at + 1)) {
    // A quotation mark, or white space that may follow one.
    if (text.charCodeAt(at - 1) <= 0x22) places++;
  }
  return places > countMembers(parsed);
}

/** Expects valid JSON. */
export function findAmbiguities(text: string): Ambiguities {
  const found: Ambiguities = { duplicateKeys: [], roundedNumbers: [] };
  const open: Container[] = [];
  const report = (list: string[]): void => {
    if (list.length < MOST_REPORTED) list.push(open.map(({ position }) => position).join("."));
  };

  for (let index = 0; index < text.length; index++) {
    const char = text.charAt(index);
    const container = open.at(-1);
    if (char === "{") open.push({ keys: new Set(), position: "" });
    else if (char === "[") open.push({ position: 0 });
    else if (char === "}" || char === "]") open.pop();
    else if (char === "," && typeof container?.position === "number") container.position++;
    else if (char === '"') {
      const end = endOfString(text, index);
      BEFORE_COLON.lastIndex = end;
      if (container?.keys && BEFORE_COLON.test(text)) {
        const written = text.slice(index + 1, end - 1);
        const key = written.includes("\\") ? (JSON.parse(`"${written}"`) as string) : written;
        container.position = key;
        if (container.keys.has(key)) report(found.duplicateKeys);
        container.keys.add(key);
      }
      index = end - 1;
    } else if (char === "-" || (char >= "0" && char <= "9")) {
      NUMBER.lastIndex = index;
      const literal = NUMBER.exec(text)?.[0] ?? char;
      if (isRounded(literal)) report(found.roundedNumbers);
      index += literal.length - 1;
    }
  }
  return found;
}

/** For JSON that is parsed and then written anew: what parsing would silently change is refused. */
export function parseExactJson(text: string, maxDepth?: number): Parsed<unknown> {
  const parsed = parseJson(text, maxDepth);
  if (!parsed.ok) return parsed;
  const { duplicateKeys, roundedNumbers } = findAmbiguities(text);
  const problems = [
    ...duplicateKeys.map((field) => ({ field, reason: "is written twice" })),
    ...roundedNumbers.map((field) => ({
      field,
      reason: "has too many digits to keep as a number; put it in quotes",
    })),
  ];
  return problems.length > 0 ? { ok: false, problems } : parsed;
}
