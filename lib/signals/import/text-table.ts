import { pipeline, Readable } from "node:stream";
import { CsvError, parse, type Info } from "csv-parse";
import { describeSizeLimit, type Limits } from "@/lib/core/limits";
import { isWrapperLine } from "@/lib/formats/json-items";
import { SIGNAL_COLUMN } from "@/lib/formats/table/csv-text";
import { detectTextLayout, splitLine, type TextLayout } from "@/lib/formats/table/header";
import { noHeader, type Table, type TableRow } from "./table";
import { UNDECODED, type TextFile } from "./text-file";

const DELIMITER_NAMES: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "bars",
};

/** More than the header, which is read from the start of the file, can have. */
const MOST_COLUMNS = 65_536;

async function* below(headerLine: number, chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let linesToSkip = headerLine;
  for await (let text of chunks) {
    for (; linesToSkip > 0 && text.includes("\n"); linesToSkip--) text = text.slice(text.indexOf("\n") + 1);
    if (linesToSkip === 0) yield text;
  }
}

/** If the rest of the file cannot be split, the last row says why. */
async function* readRows(
  file: TextFile,
  { delimiter, headerLine }: TextLayout,
  limits: Limits,
): AsyncGenerator<TableRow> {
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    info: true,
    comment: "# ",
    comment_no_infix: true,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: limits.itemBytes,
    // Empty cells count for nothing against the size. Past this many, the delimiters do.
    ignore_last_delimiters: MOST_COLUMNS,
  });
  // An error ends the parser too, and so surfaces in the loop below.
  pipeline(Readable.from(below(headerLine, file.chunks())), parser, () => {});

  let line = headerLine;
  try {
    for await (const { record, info } of parser as AsyncIterable<{ record: string[]; info: Info }>) {
      line = headerLine + info.lines;
      // ="007" is how spreadsheets are told to keep a cell as text; Ctrl-Z ends a DOS file.
      const cells = record.map((cell) =>
        cell
          .replace(/[\u200b\x1a]/g, "")
          .trim()
          .replace(/^=?"(.*)"$/, "$1"),
      );
      const isComment = isWrapperLine(cells[0] ?? "") && cells.slice(1).every((cell) => cell === "");
      if (!isComment && cells.some((cell) => cell !== ""))
        yield { line, cells, fraction: Math.min(1, info.bytes / file.size) };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause =
      error.code === "CSV_MAX_RECORD_SIZE"
        ? `a row is over ${describeSizeLimit(limits, "itemBytes")}`
        : "a quotation mark is never closed";
    yield { line: line + 1, unreadable: `Nothing from here on could be read, because ${cause}.` };
  }
}

/** An export has no need of a time column. */
function exportLayout(head: string): TextLayout | undefined {
  const [first = ""] = head.split(/[\r\n]/, 1);
  return Object.keys(DELIMITER_NAMES)
    .map((delimiter) => ({ delimiter, headerLine: 1, header: splitLine(first, delimiter) }))
    .find(({ header }) => header.includes(SIGNAL_COLUMN));
}

export function openTextTable(file: TextFile, timeColumn: string | undefined, limits: Limits): Table {
  const layout = exportLayout(file.headText) ?? detectTextLayout(file.headText, timeColumn);
  if (!layout) throw noHeader(/\S.*/.exec(file.headText)?.[0], timeColumn);
  const isGarbled = file.headText.includes(UNDECODED);
  return {
    description: `A table separated by ${DELIMITER_NAMES[layout.delimiter]}, ${isGarbled ? "with characters that are not" : "in"} ${file.encoding.toUpperCase()}`,
    header: layout.header,
    delimiter: layout.delimiter,
    rows: () => readRows(file, layout, limits),
  };
}
