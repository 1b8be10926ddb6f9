import { readFile } from "node:fs/promises";
import { unzipSync, type Unzipped } from "fflate";
import readWorkbook from "read-excel-file/node";
import { AppError, invalidField, isAppError } from "@/lib/core/errors";
import { tooLarge, type Limits } from "@/lib/core/limits";
import { quote } from "@/lib/formats/problems";
import { findHeaderRow, HEADER_SEARCH_ROWS, plainName } from "@/lib/formats/table/header";
import type { Cell } from "@/lib/formats/table/numbers";
import type { SpooledFile } from "./spool";
import { noHeader, type Table } from "./table";
import { withCellsAsShown } from "./workbook-cells";
import { bytesOnceRead } from "./workbook-extent";

interface Sheet {
  name: string;
  rows: Cell[][];
}

/** A date cell is a wall clock. Its serial number is inexact, and may fall a millisecond short of a whole second. */
function toWallClock(date: Date): string {
  const second = Math.round(date.getTime() / 1000) * 1000;
  const text = new Date(Math.abs(second - date.getTime()) <= 1 ? second : date.getTime()).toJSON() ?? "";
  // A time of day alone counts from the spreadsheet's day zero.
  return text
    .replace(/^1899-12-3\dT/, "")
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");
}

function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  return value instanceof Date ? toWallClock(value) : String(value ?? "").trim();
}

function unpack(bytes: Uint8Array, limits: Limits): Unzipped {
  let unpacked = 0;
  // Adds up the sizes, and unpacks nothing.
  unzipSync(bytes, { filter: ({ size, originalSize }) => (unpacked += Math.max(size, originalSize)) < 0 });
  if (unpacked > limits.bodyBytes) throw tooLarge("The workbook, once unpacked,", limits, "bodyBytes");
  const parts = unzipSync(bytes);
  const sheetBytes = Object.entries(parts).map(([name, part]) =>
    name.endsWith(".xml") ? bytesOnceRead(part) : 0,
  );
  if (sheetBytes.reduce((total, size) => total + size, 0) > limits.unpackedBytes)
    throw tooLarge("The workbook, with the empty cells before its furthest one,", limits, "unpackedBytes");
  return parts;
}

async function readSheets(file: SpooledFile, limits: Limits): Promise<Sheet[]> {
  if (file.size > limits.bodyBytes) throw tooLarge("The workbook", limits, "bodyBytes");
  const bytes = await readFile(file.path);
  try {
    return (await readWorkbook(withCellsAsShown(unpack(bytes, limits)))).map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((row) => row.map(toCell)),
    }));
  } catch (error) {
    if (isAppError(error)) throw error;
    throw new AppError(
      "UNSUPPORTED_MEDIA_TYPE",
      "This is a zip file, but not a readable xlsx workbook. Unpack it, or save it as xlsx or CSV.",
    );
  }
}

export async function openWorkbookTable(
  file: SpooledFile,
  choice: { sheet?: string; timeColumn?: string },
  limits: Limits,
): Promise<Table> {
  const all = (await readSheets(file, limits)).map((sheet) => ({
    ...sheet,
    headerRow: findHeaderRow(sheet.rows.slice(0, HEADER_SEARCH_ROWS), choice.timeColumn),
  }));
  const sheets = all.map(({ name }) => name);
  const candidates = all.filter(({ name, headerRow }) =>
    choice.sheet ? plainName(name) === plainName(choice.sheet) : headerRow !== undefined,
  );
  if (candidates.length > 1 || (choice.sheet && candidates.length === 0))
    throw invalidField("sheet", `must name one of the workbook's sheets: ${sheets.map(quote).join(", ")}`);
  const { name, rows = [], headerRow } = candidates[0] ?? all[0] ?? {};
  if (headerRow === undefined)
    throw noHeader(rows.find((row) => row.some((cell) => cell !== ""))?.join(", "), choice.timeColumn);

  return {
    description: `An Excel workbook, sheet ${quote(name)}`,
    header: (rows[headerRow] ?? []).map(String),
    sheet: name,
    sheets,
    *rows() {
      for (const [index, cells] of rows.entries()) {
        if (index > headerRow && cells.some((cell) => cell !== ""))
          yield { line: index + 1, cells, fraction: index / rows.length };
      }
    },
  };
}
