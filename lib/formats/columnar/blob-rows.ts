// Parquet and Arrow, read a group of rows at a time. Timestamps come out as text, with their microseconds.
import { DataType, RecordBatchReader, type Vector } from "apache-arrow";
import { parquetMetadataAsync, parquetReadObjects, type AsyncBuffer } from "hyparquet";
import { compressors } from "hyparquet-compressors";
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
    const rows = await parquetReadObjects({ file, metadata, compressors, parsers, rowStart, rowEnd });
    yield { rows, fraction: rowEnd / Number(metadata.num_rows) };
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

async function* arrowGroups(file: AsyncBuffer): AsyncGenerator<RowGroup> {
  for (const batch of RecordBatchReader.from(new Uint8Array(await file.slice(0)))) {
    const columns = batch.schema.fields.map(({ name }) => [name, batch.getChild(name) as Vector] as const);
    yield {
      rows: Array.from({ length: batch.numRows }, (_, row) =>
        Object.fromEntries(columns.map(([name, column]) => [name, arrowCell(column, row)])),
      ),
    };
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
