import { openAsBlob } from "node:fs";
import type { AsyncBuffer } from "hyparquet";
import { AppError } from "@/lib/core/errors";
import { tooLarge, type Limits } from "@/lib/core/limits";
import { SIGNAL_COLUMN } from "@/lib/formats/table/csv-text";
import { isTraceFile } from "@/lib/formats/traces/trace-file";
import { sniffBlob, type BlobFormat } from "@/lib/formats/upss/batch";
import type { ImportOptions } from "../schemas";
import { readExportedTable, readJsonFile, startsAsJson, type FileItem } from "./json-file";
import type { SpooledFile } from "./spool";
import type { Table } from "./table";
import { openTextFile } from "./text-file";
import { openTextTable } from "./text-table";
import { openWorkbookTable } from "./workbook-table";

export type OpenedFile =
  | { kind: "table"; table: Table }
  | { kind: "signals"; isExport: boolean; items: AsyncIterable<FileItem> }
  | { kind: "traces" }
  | { kind: "batch"; format: BlobFormat; blob: AsyncBuffer };

async function openBlob(file: SpooledFile, format: BlobFormat, limits: Limits): Promise<OpenedFile> {
  // Parquet is read a row group at a time, but Arrow whole.
  if (format === "arrow" && file.size > limits.bodyBytes)
    throw tooLarge("The Arrow file", limits, "bodyBytes");
  const blob = await openAsBlob(file.path);
  return {
    kind: "batch",
    format,
    blob: { byteLength: file.size, slice: (start, end) => blob.slice(start, end).arrayBuffer() },
  };
}

/** A trace's spans can stand anywhere in its file, so it is read whole. */
function openTraces(file: SpooledFile, limits: Limits): OpenedFile {
  if (file.size > limits.bodyBytes) throw tooLarge("The trace file", limits, "bodyBytes");
  return { kind: "traces" };
}

/** One stray control character spoils only its own cell. */
function looksBinary(headText: string): boolean {
  return (headText.slice(0, 512).match(/[\0-\x08]/g)?.length ?? 0) > 1;
}

function asTable(table: Table, limits: Limits): OpenedFile {
  return table.header.includes(SIGNAL_COLUMN)
    ? { kind: "signals", isExport: true, items: readExportedTable(table, limits) }
    : { kind: "table", table };
}

/** The content decides the format, whatever the file is called. */
export async function openFile(
  file: SpooledFile,
  options: ImportOptions,
  limits: Limits,
): Promise<OpenedFile> {
  if (options.kind === "traces") return openTraces(file, limits);
  const blobFormat = sniffBlob(file.head);
  if (blobFormat) return openBlob(file, blobFormat, limits);
  if (Buffer.from(file.head.subarray(0, 4)).toString("latin1") === "PK\x03\x04")
    return asTable(await openWorkbookTable(file, options, limits), limits);

  const text = openTextFile(file, options.encoding);
  if (/^--\S+\r\ncontent-disposition: form-data/i.test(text.headText)) {
    throw new AppError(
      "UNSUPPORTED_MEDIA_TYPE",
      "This is a multipart form. Send the file itself as the body, as curl does with --data-binary @FILE.",
    );
  }
  if (looksBinary(text.headText)) {
    throw new AppError(
      "UNSUPPORTED_MEDIA_TYPE",
      "This is not a text file in UTF-8 or UTF-16, nor xlsx, Parquet or Arrow. Save it as one of those.",
    );
  }
  if (isTraceFile(text.headText)) return openTraces(file, limits);
  if (startsAsJson(text.headText))
    return { kind: "signals", isExport: false, items: readJsonFile(file, text, limits) };
  return asTable(openTextTable(text, options.timeColumn, limits), limits);
}
