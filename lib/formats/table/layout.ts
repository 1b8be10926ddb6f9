import { quote, refuse, type Parsed } from "../problems";

export interface ColumnChoice {
  timeColumn?: string | undefined;
  valueColumn?: string | undefined;
}

export interface Column {
  name: string;
  position: number;
}

export interface TableLayout {
  delimiter: string;
  /** Counted from 1. Titles and comments may stand above it. */
  headerLine: number;
  columnCount: number;
  time: Column;
  value: Column;
}

const DELIMITERS = [",", ";", "\t", "|"];
const TIME_NAMES = ["timestamp", "time", "datetime", "date", "ts"];

/** A header has no line breaks inside its cells, so one line can be split without a CSV parser. */
function splitHeader(line: string, delimiter: string): string[] {
  const cell = new RegExp(`(?:^|[${delimiter}]) *(?:"((?:[^"]|"")*)" *|([^${delimiter}]*))`, "g");
  const padded = line.startsWith(delimiter) ? `""${line}` : line;
  return [...padded.matchAll(cell)].map(([, quoted, plain]) =>
    (quoted?.replaceAll('""', '"') ?? plain ?? "").trim(),
  );
}

/** An exact match wins over one that differs in case. */
function columnsNamed(header: string[], names: string[]): Column[] {
  const columns = header.map((name, position) => ({ name, position }));
  const exact = columns.filter(({ name }) => names.length === 1 && name === names[0]);
  const lowerNames = names.map((name) => name.toLowerCase());
  return exact.length > 0 ? exact : columns.filter(({ name }) => lowerNames.includes(name.toLowerCase()));
}

function pickOne(field: string, candidates: Column[], header: string[]): Parsed<Column> {
  const [only] = candidates;
  if (only && candidates.length === 1) return { ok: true, value: only };
  const names = header.filter(Boolean).slice(0, 20).map(quote).join(", ");
  const cause = only ? "more than one column could be meant" : "no column has that name";
  return refuse(field, `must name one column, and ${cause}; the file has ${names}`);
}

function chooseColumns(header: string[], times: Column[], valueName?: string): Parsed<[Column, Column]> {
  const time = pickOne("timeColumn", times, header);
  if (!time.ok) return time;
  const isOther = ({ position }: Column): boolean => position !== time.value.position;
  const named = columnsNamed(header, [valueName ?? "value"]).filter(isOther);
  const unnamed = valueName ? [] : columnsNamed(header, header.filter(Boolean)).filter(isOther);
  const value = pickOne("valueColumn", named.length > 0 ? named : unnamed, header);
  return value.ok ? { ok: true, value: [time.value, value.value] } : value;
}

/** Finds the header in the start of a file: the first line with a time column and another beside it. */
export function detectLayout(head: string, { timeColumn, valueColumn }: ColumnChoice): Parsed<TableLayout> {
  const lines = head.split(/\r\n?|\n/, 100);
  for (const [index, line] of lines.entries()) {
    if (line.startsWith("# ")) continue;
    for (const delimiter of DELIMITERS) {
      const header = splitHeader(line, delimiter);
      const times = columnsNamed(header, timeColumn ? [timeColumn] : TIME_NAMES);
      if (times.length === 0 || header.filter(Boolean).length < 2) continue;
      const columns = chooseColumns(header, times, valueColumn);
      if (!columns.ok) return columns;
      const [time, value] = columns.value;
      return {
        ok: true,
        value: { delimiter, headerLine: index + 1, columnCount: header.length, time, value },
      };
    }
  }
  const first = lines.find((line) => line.trim() !== "");
  if (first === undefined) return refuse("", "The file is empty.");
  const sought = timeColumn ? quote(timeColumn) : `one of ${TIME_NAMES.join(", ")}`;
  return refuse(
    "timeColumn",
    `must name a column: no header row has ${sought}, and the file starts ${quote(first)}`,
  );
}
