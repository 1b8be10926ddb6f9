import { elementTexts, parseJson } from "./json";
import type { Parsed } from "./problems";
import type { Position } from "./report";

/** One item of a batch, with the text that it arrived as. */
export interface JsonItem extends Position {
  text: string;
  parsed: Parsed<unknown>;
}

function* nonBlankLines(text: string): Generator<{ line: number; text: string }> {
  const nextLine = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  for (let line = 1; nextLine.lastIndex < text.length; line++) {
    const content = nextLine.exec(text)?.[1]?.trim();
    if (content) yield { line, text: content };
  }
}

function* jsonLines(text: string, maxDepth: number): Generator<JsonItem> {
  let index = 0;
  for (const line of nonBlankLines(text)) {
    yield { index: index++, ...line, parsed: parseJson(line.text, maxDepth) };
  }
}

/** Whether one of the first lines is a whole object by itself, and is not the only line. */
export function looksLikeJsonLines(text: string, linesToTry: number): boolean {
  let seen = 0;
  let hasObject = false;
  for (const line of nonBlankLines(text)) {
    if (++seen > 1 && hasObject) return true;
    if (seen > linesToTry) return false;
    hasObject = /^\{\s*"/.test(line.text) && parseJson(line.text).ok;
  }
  return hasObject && seen > 1;
}

/** Reads one JSON value, an array of them, or JSON Lines. A broken line spoils only itself. */
export function readJsonItems(text: string, maxDepth: number): Parsed<Iterable<JsonItem>> {
  if (looksLikeJsonLines(text, 1)) return { ok: true, value: jsonLines(text, maxDepth) };

  const whole = parseJson(text, maxDepth);
  if (!whole.ok) {
    const isBrokenDocument = /^\s*(\[|\{\s*[\r\n])/.test(text) || !looksLikeJsonLines(text, 100);
    return isBrokenDocument ? whole : { ok: true, value: jsonLines(text, maxDepth) };
  }
  if (!Array.isArray(whole.value))
    return { ok: true, value: [{ index: 0, text: text.trim(), parsed: whole }] };

  const values: unknown[] = whole.value;
  return {
    ok: true,
    value: elementTexts(text).map((element, index) => ({
      index,
      text: element,
      parsed: { ok: true, value: values[index] },
    })),
  };
}

/** A comment or a Markdown fence: what surrounds JSON that was copied from a page or a chat. */
export function isWrapperLine(line: string): boolean {
  return /^\s*(#|\/\/|```|~~~|\/\*.*\*\/\s*$)/.test(line);
}

/** Blanks such lines, which keeps the numbers of the others. No line of valid JSON can start as they do. */
export function withoutWrapperLines(text: string): string {
  return text.replace(/[^\r\n]+/g, (line) => (isWrapperLine(line) ? "" : line));
}
