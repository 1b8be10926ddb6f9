// Parquet and Arrow, read a group of rows at a time. Timestamps keep their microseconds.
import {
  compressionRegistry,
  CompressionType,
  DataType,
  RecordBatchReader,
  type RecordBatch,
  type Vector,
} from "apache-arrow";
import {
  parquetMetadataAsync,
  parquetRead,
  type AsyncBuffer,
  type ColumnData,
  type Compressors,
} from "hyparquet";
import { getSchemaPath } from "hyparquet/src/schema.js";
import { compressors as libraryCodecs, decompressLz4Raw } from "hyparquet-compressors";
import { floorTo } from "../time";
import type { BlobFormat } from "../upss/batch";
import { Allowance, type UnpackLimit } from "./allowance";
import * as arrow from "./arrow-checks";
import { readGzip, readLz4Frame, readZstd } from "./codecs";
import * as parquet from "./parquet-checks";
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

async function* parquetGroups(file: AsyncBuffer, limit: UnpackLimit): AsyncGenerator<RowGroup> {
  const parsers = {
    timestampFromMilliseconds: fromMillis,
    timestampFromMicroseconds: fromMicros,
    timestampFromNanoseconds: fromNanos,
  };
  const compressors: Compressors = {
    ...libraryCodecs,
    GZIP: readGzip,
    // The library fails on the empty dictionary of a column that is all null.
    LZ4_RAW: (bytes, length) => (length > 0 ? decompressLz4Raw(bytes, length) : new Uint8Array()),
    ZSTD: (bytes) => readZstd(bytes, new Allowance(limit)),
  };
  await parquet.checkFooter(file, new Allowance(limit));
  // The search for geometry columns never ends in some damaged schemas.
  const metadata = await parquetMetadataAsync(file, { geoparquet: false });
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const count = Number(group.num_rows);
    if (count === 0) continue;
    const allowance = new Allowance(limit);
    for (const { meta_data: column } of group.columns) {
      if (!column) continue;
      const path = getSchemaPath(metadata.schema, column.path_in_schema);
      await parquet.checkColumn(file, { metadata: column, path, compressors }, allowance);
    }
    const rowEnd = rowStart + count;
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
    const columns = joinPages(pages.splice(0));
    if (columns.size === 0 || [...columns.values()].some(({ length }) => length < count))
      throw new Error("a column is shorter than its group of rows");
    yield { count, columns, totalRows: Number(metadata.num_rows) };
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

/** Feather files are compressed by default, and the library brings no codecs. It needs their output aligned. */
function registerCodecs(allowance: Allowance): void {
  const codecOf = (read: typeof readZstd) => ({
    decode(bytes: Uint8Array): Uint8Array {
      const output = new Uint8Array(read(bytes, allowance));
      allowance.spend(output.length);
      return output;
    },
  });
  compressionRegistry.set(CompressionType.LZ4_FRAME, codecOf(readLz4Frame));
  compressionRegistry.set(CompressionType.ZSTD, codecOf(readZstd));
}

/** A file's batches are asked for by number: its iterator never ends if the footer points at anything else. */
function* batchesIn(bytes: Uint8Array): Generator<RecordBatch> {
  const reader = RecordBatchReader.from(bytes).open();
  if (!reader.isFile()) return yield* reader;
  for (let index = 0; index < reader.numRecordBatches; index++) {
    const batch = reader.readRecordBatch(index);
    if (!batch) throw new Error("its footer lists a batch that is not there");
    yield batch;
  }
}

/** The registry serves every file, so it is set anew before each step, which nothing can interrupt. */
function* checkedBatches(bytes: Uint8Array, limit: UnpackLimit): Generator<RecordBatch> {
  const batches = batchesIn(bytes);
  for (;;) {
    const allowance = new Allowance(limit);
    registerCodecs(allowance);
    const { done, value: batch } = batches.next();
    if (done) return;
    const { numRows, data } = batch;
    if (numRows > 0 && data.children.every(({ byteLength }) => byteLength * 8 < numRows))
      throw new Error("a batch has fewer rows than it says");
    for (const column of data.children) arrow.checkColumn(column, numRows, allowance);
    yield batch;
  }
}

async function* arrowGroups(file: AsyncBuffer, limit: UnpackLimit): AsyncGenerator<RowGroup> {
  for (const batch of checkedBatches(new Uint8Array(await file.slice(0)), limit)) {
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

/** Throws at a damaged file, and at a group of rows that is past the limit. */
export function readRowGroups(
  format: BlobFormat,
  file: AsyncBuffer,
  limit: UnpackLimit,
): AsyncGenerator<RowGroup> {
  return format === "parquet" ? parquetGroups(file, limit) : arrowGroups(file, limit);
}

export function inMemory(bytes: Uint8Array): AsyncBuffer {
  return {
    byteLength: bytes.length,
    slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
}
