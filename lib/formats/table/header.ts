// Where a table begins, below whatever titles and comments stand above it.
import type { Cell } from "./numbers";
import { looksLikeTime } from "./times";

const DELIMITERS = [",", ";", "\t", "|"];
export const TIME_NAMES = ["timestamp", "time", "datetime", "date", "ts"];
export const HEADER_SEARCH_ROWS = 100;

/** Case, spacing and invisible characters do not make two names differ. */
export function plainName(name: Cell): string {
  return String(name)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\u200b-\u200d\ufeff-]+/g, "");
}

const filled = (row: Cell[]): Cell[] => row.filter((cell) => cell !== "");
const isComment = ([first]: Cell[]): boolean => /^(#\s|\/\/)/.test(String(first));

function couldBeHeader(row: Cell[]): boolean {
  const cells = filled(row);
  return cells.length >= 2 && !isComment(row) && !cells.some(looksLikeTime);
}

/** The first row that names the time column or, failing that, that stands right above a row with a time. */
export function findHeaderRow(rows: Cell[][], timeColumn: string | undefined): number | undefined {
  const names = timeColumn ? [plainName(timeColumn)] : TIME_NAMES;
  const candidates = [...rows.keys()].filter((index) => couldBeHeader(rows[index] ?? []));
  const isAboveData = (index: number): boolean =>
    rows
      .slice(index + 1)
      .find((row) => filled(row).length > 0 && !isComment(row))
      ?.some(looksLikeTime) ?? false;
  const naming = candidates.filter((index) => rows[index]?.some((cell) => names.includes(plainName(cell))));
  return naming.find(isAboveData) ?? naming[0] ?? candidates.find(isAboveData);
}

/** A header has no line breaks inside its cells, so one line can be split without a CSV parser. */
export function splitLine(line: string, delimiter: string): string[] {
  const cell = new RegExp(`(?:^|[${delimiter}]) *(?:"((?:[^"]|"")*)" *|([^${delimiter}]*))`, "g");
  const padded = line.startsWith(delimiter) ? `""${line}` : line;
  return [...padded.matchAll(cell)].map(([, quoted, plain]) =>
    (quoted?.replaceAll('""', '"') ?? plain ?? "").trim(),
  );
}

export interface TextLayout {
  delimiter: string;
  /** Counted from 1. */
  headerLine: number;
  header: string[];
}

/** Of the delimiters that give a header, the one that gives the most columns. */
export function detectTextLayout(head: string, timeColumn: string | undefined): TextLayout | undefined {
  const lines = head.split(/\r\n?|\n/, HEADER_SEARCH_ROWS);
  const layouts = DELIMITERS.flatMap((delimiter) => {
    const rows = lines.map((line) => splitLine(line, delimiter));
    const index = findHeaderRow(rows, timeColumn);
    return index === undefined ? [] : [{ delimiter, headerLine: index + 1, header: rows[index] ?? [] }];
  });
  return layouts.toSorted((a, b) => b.header.length - a.header.length)[0];
}
