import { z } from "zod";
import { kindOf, refuse, type Parsed } from "./problems";
import { decodeText } from "./text";

export type JsonObject = Record<string, unknown>;

export const DEFAULT_JSON_DEPTH = 256;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Any object, passed through untouched. `z.record` would copy it and lose a `__proto__` member. */
export const OpaqueObject = z
  .custom<JsonObject>(isObject, {
    abort: false,
    error: ({ input }) =>
      input === undefined ? "is required" : `must be an object, but is ${kindOf(input)}`,
  })
  .meta({ type: "object" });

/** A shallow copy without null members, for formats in which null means absent. */
export function withoutNulls(object: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== null));
}

/** The index just past the string that opens at `start`, or the end of an unclosed one. */
export function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end !== -1; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return end + 1;
  }
  return text.length;
}

/** Calls `visit` for each bracket and comma outside strings, with the depth inside it, until it says stop. */
function scanStructure(text: string, visit: (index: number, depth: number) => boolean): void {
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const char = text[index];
    if (char === '"') index = endOfString(text, index) - 1;
    else if (char === "{" || char === "[") {
      if (!visit(index, ++depth)) return;
    } else if (char === "}" || char === "]") {
      if (!visit(index, depth--)) return;
    } else if (char === "," && !visit(index, depth)) return;
  }
}

function countUpTo(most: number, text: string, char: string): number {
  let count = 0;
  for (let at = text.indexOf(char); at !== -1 && count <= most; at = text.indexOf(char, at + 1)) count++;
  return count;
}

function nestsDeeperThan(text: string, maxDepth: number): boolean {
  if (countUpTo(maxDepth, text, "{") + countUpTo(maxDepth, text, "[") <= maxDepth) return false;
  let tooDeep = false;
  scanStructure(text, (_index, depth) => !(tooDeep = depth > maxDepth));
  return tooDeep;
}

/** A value takes far more memory than the two characters that can write it. No real document is this dense. */
export function mostValuesIn(length: number): number {
  return Math.max(6_000_000, Math.floor(length / 10));
}

function holdsTooManyValues(text: string): boolean {
  const most = mostValuesIn(text.length);
  if (text.length < 2 * most) return false;
  let values = 0;
  scanStructure(text, (index) => text[index] === "}" || text[index] === "]" || ++values <= most);
  return values > most;
}

/** The text of each element of a valid JSON array, or each member of an object, exactly as it was written. */
export function elementTexts(text: string): string[] {
  const elements: string[] = [];
  let start = 0;
  scanStructure(text, (index, depth) => {
    if (depth > 1) return true;
    if (start > 0) elements.push(text.slice(start, index).trim());
    start = index + 1;
    return true;
  });
  return elements.filter((element) => element !== "");
}

/** The text of one member's value in a valid JSON object. */
export function memberText(objectText: string, name: string): string {
  const member =
    elementTexts(objectText).find((text) => JSON.parse(text.slice(0, endOfString(text, 0))) === name) ?? "";
  return member.slice(endOfString(member, 0)).replace(/^\s*:\s*/, "");
}

function describeSyntaxError(text: string, error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/(?: in JSON)? at position (\d+).*$/, (_match, position: string) => {
    const before = text.slice(0, Number(position));
    const line = countUpTo(Infinity, before, "\n") + 1;
    return ` at line ${line}, column ${before.length - before.lastIndexOf("\n")}`;
  });
}

/** `JSON.parse` with caps on nesting and on values, so that neither the stack nor the heap can overflow. */
export function parseJson(text: string, maxDepth: number = DEFAULT_JSON_DEPTH): Parsed<unknown> {
  if (text.trim() === "") return refuse("", "There is nothing to read: JSON was expected.");
  if (nestsDeeperThan(text, maxDepth)) {
    return refuse("", `The JSON nests deeper than the limit of ${maxDepth} levels.`);
  }
  if (holdsTooManyValues(text)) {
    return refuse("", `The JSON holds more than the limit of ${mostValuesIn(text.length)} values.`);
  }
  try {
    return { ok: true, value: JSON.parse(text) };
  } catch (error) {
    return refuse("", `This is not valid JSON: ${describeSyntaxError(text, error)}.`);
  }
}

export function parseJsonFile(bytes: Uint8Array, maxDepth?: number): Parsed<unknown> {
  const text = decodeText(bytes);
  return text.ok ? parseJson(text.value, maxDepth) : text;
}
