// Parquet and Arrow, read a group of rows at a time. Timestamps come out as text, with their microseconds.
import { compressionRegistry, CompressionType, DataType, RecordBatchReader, type Vector } from "apache-arrow";
import { decompress as decompressZstd } from "fzstd";
import { parquetMetadataAsync, parquetRead, type AsyncBuffer, type ColumnData } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import lz4 from "lz4js";
import type { JsonObject } from "../json";
import { floorTo, formatInstant, isRepresentable, type Micros } from "../time";
import type { BlobFormat } from "../upss/batch";

export interface RowGroup {
  rows: JsonObject[];
  /** How much of the blob has been read, from 0 to 1, where that is known. */
  fraction?: number;
}

const asText = (time: Micros): string => (isRepresentable(time) ? formatInstant(time) : `${time} µs`);
const fromNanos = (nanos: bigint): string => asText(floorTo(nanos, 1000n) / 1000n);
const fromMillis = (millis: bigint): string => asText(millis * 1000n);

/** A group may hold millions of rows, which take far less room as columns than as objects. */
const ROWS_AT_ONCE = 10_000;

function* inSlices(
  count: number,
  rowAt: (row: number) => JsonObject,
): Generator<{ rows: JsonObject[]; end: number }> {
  for (let start = 0; start < count; start += ROWS_AT_ONCE) {
    const end = Math.min(count, start + ROWS_AT_ONCE);
    yield { end, rows: Array.from({ length: end - start }, (_, offset) => rowAt(start + offset)) };
  }
}

function* cellsOf(pages: ColumnData[]): Generator<unknown> {
  for (const { columnData } of pages) yield* columnData;
}

async function* parquetGroups(file: AsyncBuffer): AsyncGenerator<RowGroup> {
  const parsers = {
    timestampFromMilliseconds: fromMillis,
    timestampFromMicroseconds: asText,
    timestampFromNanoseconds: fromNanos,
  };
  const metadata = await parquetMetadataAsync(file);
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    const pages: ColumnData[] = [];
    await parquetRead({
      file,
      metadata,
      compressors,
      parsers,
      rowStart,
      rowEnd,
      onChunk: (page) => pages.push(page),
    });
    const columns = [...new Set(pages.map(({ columnName }) => columnName))].map(
      (name) => [name, cellsOf(pages.filter(({ columnName }) => columnName === name))] as const,
    );
    const nextRow = (): JsonObject =>
      Object.fromEntries(columns.map(([name, cells]) => [name, cells.next().value]));
    for (const { rows, end } of inSlices(rowEnd - rowStart, nextRow))
      yield { rows, fraction: (rowStart + end) / Number(metadata.num_rows) };
    rowStart = rowEnd;
  }
}

/** By Arrow's `TimeUnit`. */
const ARROW_TIMES = [(seconds: bigint) => fromMillis(seconds * 1000n), fromMillis, asText, fromNanos];

function plain(cell: unknown): unknown {
  if (typeof cell !== "object" || cell === null) return cell;
  const value = "toJSON" in cell ? (cell as { toJSON(): unknown }).toJSON() : cell;
  if (Array.isArray(value)) return value.map(plain);
  return typeof value === "object" && value !== null
    ? Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plain(member)]))
    : value;
}

function arrowCell(column: Vector, row: number): unknown {
  // Arrow's own getter gives milliseconds as a double, and loses the microseconds.
  if (!DataType.isTimestamp(column.type) || !column.isValid(row)) return plain(column.get(row));
  return ARROW_TIMES[column.type.unit]?.((column.data[0]?.values as BigInt64Array)[row] ?? 0n);
}

// Feather files are compressed by default, and the library brings no codecs. It needs their output aligned.
compressionRegistry.set(CompressionType.LZ4_FRAME, {
  decode: (bytes) => new Uint8Array(lz4.decompress(bytes)),
});
compressionRegistry.set(CompressionType.ZSTD, { decode: (bytes) => new Uint8Array(decompressZstd(bytes)) });

async function* arrowGroups(file: AsyncBuffer): AsyncGenerator<RowGroup> {
  for (const batch of RecordBatchReader.from(new Uint8Array(await file.slice(0)))) {
    const columns = batch.schema.fields.map(({ name }) => [name, batch.getChild(name) as Vector] as const);
    yield* inSlices(batch.numRows, (row) =>
      Object.fromEntries(columns.map(([name, column]) => [name, arrowCell(column, row)])),
    );
  }
}

/** Throws whatever the libraries throw at a damaged file. */
export function readRowGroups(format: BlobFormat, file: AsyncBuffer): AsyncGenerator<RowGroup> {
  return format === "parquet" ? parquetGroups(file) : arrowGroups(file);
}

export function inMemory(bytes: Uint8Array): AsyncBuffer {
  return {
    byteLength: bytes.length,
    slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
}
