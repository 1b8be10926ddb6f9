import { invalidField, type AppError } from "@/lib/core/errors";
import { quote } from "@/lib/formats/problems";
import { TIME_NAMES } from "@/lib/formats/table/header";
import type { Cell } from "@/lib/formats/table/numbers";

export type TableRow =
  { line: number; cells: Cell[]; fraction: number } | { line: number; unreadable: string };

/** A CSV file or a worksheet, with its header found. */
export interface Table {
  /** What it was taken for, in words. */
  description: string;
  header: string[];
  delimiter?: string;
  /** For a workbook: the one that is read, and all that it has. */
  sheet?: string;
  sheets?: string[];
  /** Those below the header that hold anything. Each call starts again. */
  rows(): AsyncIterable<TableRow> | Iterable<TableRow>;
}

export function noHeader(firstText: string | undefined, timeColumn: string | undefined): AppError {
  if (firstText === undefined) return invalidField("", "The file is empty.");
  const sought = timeColumn ? quote(timeColumn) : `one of ${TIME_NAMES.join(", ")}`;
  return invalidField(
    "timeColumn",
    `must name a column: no header row has ${sought}, and the file starts ${quote(firstText)}`,
  );
}
