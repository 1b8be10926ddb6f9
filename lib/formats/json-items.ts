import { elementTexts, parseJson } from "./json";
import type { Parsed } from "./problems";
import type { Position } from "./report";

/** One item of a batch, with the text that it arrived as. */
export interface JsonItem extends Position {
  text: string;
  parsed: Parsed<unknown>;
}

function* nonBlankLines(text: string): Generator<{ line: number; text: string }> {
  const nextAt = (char: string, start: number): number =>
    (text.indexOf(char, start) + 1 || text.length + 1) - 1;
  let [feed, carriageReturn] = [-1, -1];
  for (let line = 1, start = 0; start < text.length; line++) {
    if (feed < start) feed = nextAt("\n", start);
    if (carriageReturn < start) carriageReturn = nextAt("\r", start);
    const end = Math.min(feed, carriageReturn);
    const content = text.slice(start, end).trim();
    if (content) yield { line, text: content };
    start = end + (feed === end + 1 ? 2 : 1);
  }
}

function* jsonLines(text: string, maxDepth: number): Generator<JsonItem> {
  let index = 0;
  for (const { line, text: content } of nonBlankLines(text))
    yield { index: index++, line, text: content, parsed: parseJson(content, maxDepth) };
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
  return text.replace(/(?<![^\r\n])[^\S\r\n]*[#/`~][^\r\n]*/g, (line) => (isWrapperLine(line) ? "" : line));
}
