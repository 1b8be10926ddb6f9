import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { CsvError, parse, type Info } from "csv-parse";
import type { TableLayout } from "@/lib/formats/table/layout";
import { detectEncoding } from "@/lib/formats/text";
import type { SpooledFile } from "./spool";

export type TableRow = { line: number; cells: string[] } | { line: number; unreadable: string };

/** The text below the header. Only times and numbers are read, so another code page does no harm. */
async function* bodyText(file: SpooledFile, headerLine: number): AsyncGenerator<string> {
  const decoder = new TextDecoder(detectEncoding(file.head));
  let heldBack = "";
  let linesToSkip = headerLine;
  for await (const chunk of createReadStream(file.path)) {
    const decoded = heldBack + decoder.decode(chunk as Buffer, { stream: true });
    // A final CR may be the first half of a CRLF.
    heldBack = decoded.endsWith("\r") ? "\r" : "";
    let text = decoded.slice(0, decoded.length - heldBack.length).replace(/\r\n?/g, "\n");
    for (; linesToSkip > 0 && text.includes("\n"); linesToSkip--) text = text.slice(text.indexOf("\n") + 1);
    if (linesToSkip === 0) yield text;
  }
}

/** Streams the rows that hold anything. If the rest of the file cannot be split, the last row says why. */
export async function* readTableRows(
  file: SpooledFile,
  { delimiter, headerLine }: TableLayout,
  maxRowBytes: number,
): AsyncGenerator<TableRow> {
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    info: true,
    comment: "#",
    comment_no_infix: true,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: maxRowBytes,
  });
  // An error ends the parser too, and so surfaces in the loop below.
  pipeline(Readable.from(bodyText(file, headerLine)), parser, () => {});

  let line = headerLine;
  try {
    for await (const { record, info } of parser as AsyncIterable<{ record: string[]; info: Info }>) {
      line = headerLine + info.lines;
      const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
      if (cells.some((cell) => cell !== "")) yield { line, cells };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause =
      error.code === "CSV_MAX_RECORD_SIZE" ? "a row is too long" : "a quotation mark is never closed";
    yield { line: line + 1, unreadable: `Nothing from here on could be read, because ${cause}.` };
  }
}
