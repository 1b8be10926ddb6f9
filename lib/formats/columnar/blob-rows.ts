// Parquet and Arrow, read a group of rows at a time. Timestamps keep their microseconds.
import { compressionRegistry, CompressionType, DataType, RecordBatchReader, type Vector } from "apache-arrow";
import { decompress as decompressZstd } from "fzstd";
import { parquetMetadataAsync, parquetRead, type AsyncBuffer, type ColumnData } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import lz4 from "lz4js";
import { floorTo } from "../time";
import type { BlobFormat } from "../upss/batch";
import { ColumnTime, type RowGroup } from "./row-group";

const fromMicros = (micros: bigint): ColumnTime => new ColumnTime(micros);
const fromNanos = (nanos: bigint): ColumnTime => fromMicros(floorTo(nanos, 1000n) / 1000n);
const fromMillis = (millis: bigint): ColumnTime => fromMicros(millis * 1000n);

/** Arrow's cells are copied out so many rows at a time. */
const ROWS_AT_ONCE = 10_000;

function joinPages(pages: ColumnData[]): RowGroup["columns"] {
  const join = (name: string): ArrayLike<unknown> => {
    const own = pages.filter(({ columnName }) => columnName === name).map(({ columnData }) => columnData);
    if (own.length === 1 && own[0]) return own[0];
    const cells = new Array<unknown>(own.reduce((count, { length }) => count + length, 0));
    let row = 0;
    for (const page of own) for (let at = 0; at < page.length; at++) cells[row++] = page[at];
    return cells;
  };
  return new Map([...new Set(pages.map(({ columnName }) => columnName))].map((name) => [name, join(name)]));
}

async function* parquetGroups(file: AsyncBuffer): AsyncGenerator<RowGroup> {
  const parsers = {
    timestampFromMilliseconds: fromMillis,
    timestampFromMicroseconds: fromMicros,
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
    yield {
      count: rowEnd - rowStart,
      columns: joinPages(pages.splice(0)),
      totalRows: Number(metadata.num_rows),
    };
    rowStart = rowEnd;
  }
}

/** By Arrow's `TimeUnit`. */
const ARROW_TIMES = [(seconds: bigint) => fromMillis(seconds * 1000n), fromMillis, fromMicros, fromNanos];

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
    for (let start = 0; start < batch.numRows; start += ROWS_AT_ONCE) {
      const count = Math.min(ROWS_AT_ONCE, batch.numRows - start);
      const cellsOf = (column: Vector): unknown[] =>
        Array.from({ length: count }, (_, row) => arrowCell(column, start + row));
      const columns = batch.schema.fields.map(
        ({ name }) => [name, cellsOf(batch.getChild(name) as Vector)] as const,
      );
      yield { count, columns: new Map(columns) };
    }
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
