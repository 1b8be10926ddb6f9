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

const dataBelow = (rows: Cell[][], index: number): Cell[][] =>
  rows.slice(index + 1).filter((row) => filled(row).length > 0 && !isComment(row));

/** How many rows on end, below this one, have a time in the same column. */
function timesBelow(rows: Cell[][], index: number): number {
  const below = dataBelow(rows, index);
  const column = below[0]?.findIndex(looksLikeTime) ?? -1;
  if (column < 0) return 0;
  const end = below.findIndex((row) => !looksLikeTime(row[column] ?? ""));
  return end < 0 ? below.length : end;
}

/**
 * The first row that names the time column or, failing that, that stands right above the times. Notes above
 * a table may hold a time too, as in "Exported,2026-03-01", but not in the same column as the table.
 */
export function findHeaderRow(rows: Cell[][], timeColumn: string | undefined): number | undefined {
  const names = timeColumn ? [plainName(timeColumn)] : TIME_NAMES;
  const candidates = [...rows.keys()].filter((index) => couldBeHeader(rows[index] ?? []));
  const isAboveData = (index: number): boolean => timesBelow(rows, index) > 0;
  const naming = candidates.filter((index) => rows[index]?.some((cell) => names.includes(plainName(cell))));
  const named = naming.find(isAboveData) ?? naming[0];
  if (named !== undefined) return named;
  const [first, ...later] = candidates.filter(isAboveData);
  if (first === undefined) return undefined;
  // A spoilt row among the data also stands above times, but those are in the column that they were in before it.
  const columnBelow = (index: number): number | undefined =>
    dataBelow(rows, index)[0]?.findIndex(looksLikeTime);
  const table = later.find(
    (index) =>
      columnBelow(index) !== columnBelow(first) && timesBelow(rows, index) >= timesBelow(rows, first),
  );
  return table ?? first;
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

export function detectTextLayout(head: string, timeColumn: string | undefined): TextLayout | undefined {
  const lines = head.split(/\r\n?|\n/, HEADER_SEARCH_ROWS);
  // NumPy and many loggers write the header itself as the last comment.
  const lastComment = lines.findIndex((line) => !line.startsWith("#")) - 1;
  const uncommented = lines.map((line, index) => (index === lastComment ? line.replace(/^#+\s*/, "") : line));
  return widestLayout(lines, timeColumn) ?? widestLayout(uncommented, timeColumn);
}

/** Of the delimiters that give a header, the one that gives the most columns. */
function widestLayout(lines: string[], timeColumn: string | undefined): TextLayout | undefined {
  const layouts = DELIMITERS.flatMap((delimiter) => {
    const rows = lines.map((line) => splitLine(line, delimiter));
    const index = findHeaderRow(rows, timeColumn);
    return index === undefined ? [] : [{ delimiter, headerLine: index + 1, header: rows[index] ?? [] }];
  });
  return layouts.toSorted((a, b) => b.header.length - a.header.length)[0];
}
