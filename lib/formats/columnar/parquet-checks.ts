// A Parquet file states its own counts and sizes, and the reader allocates whatever they say. These checks
// go over the same bytes first.
import type { AsyncBuffer, ColumnMetaData, Compressors, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { deltaBinaryUnpack } from "hyparquet/src/delta.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { readVarInt, readZigZagBigInt } from "hyparquet/src/thrift.js";
import { CELL_BYTES, type Allowance } from "./allowance";

type Reader = { view: DataView; offset: number };
type PageHeader = ReturnType<typeof parquetHeader>;

const readerOf = (bytes: Uint8Array): Reader => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});
const readByte = (reader: Reader): number => reader.view.getUint8(reader.offset++);
const readCount = (reader: Reader): number => readVarInt(reader) >>> 0;

/** Of Thrift's compact protocol, in which the footer and the page headers are written. */
const THRIFT = { false: 2, byte: 3, i64: 6, double: 7, binary: 8, list: 9, struct: 12 };

/** Proves that every list has the elements that it claims. */
function skipThrift(reader: Reader, type: number, allowance: Allowance): void {
  allowance.spend(CELL_BYTES.own);
  if (type === THRIFT.struct) {
    for (let field = readByte(reader); field & 15; field = readByte(reader)) {
      if (field >> 4 === 0) readCount(reader);
      if ((field & 15) > THRIFT.false) skipThrift(reader, field & 15, allowance);
    }
  } else if (type === THRIFT.list) {
    const head = readByte(reader);
    const length = head >> 4 === 15 ? readCount(reader) : head >> 4;
    for (let done = 0; done < length; done++) skipThrift(reader, head & 15, allowance);
  } else if (type === THRIFT.binary) {
    const length = readCount(reader);
    reader.offset += length;
  } else if (type === THRIFT.double) reader.offset += 8;
  else if (type <= THRIFT.byte) readByte(reader);
  else if (type <= THRIFT.i64) readZigZagBigInt(reader);
  else throw new Error("a header is damaged");
}

export async function checkFooter(file: AsyncBuffer, allowance: Allowance): Promise<void> {
  const end = file.byteLength - 8;
  const tail = new Uint8Array(await file.slice(Math.max(0, end)));
  // The reader has its own words for a file that is cut short.
  if (end < 0 || String.fromCharCode(...tail.subarray(4)) !== "PAR1") return;
  const length = readerOf(tail).view.getUint32(0, true);
  if (length > end) return;
  allowance.spend(length);
  skipThrift(readerOf(new Uint8Array(await file.slice(end - length, end))), THRIFT.struct, allowance);
}

/** Writers fill up their last packed run, some to 256 values. */
const MOST_PADDING = 1024;

function checkRuns(bytes: Uint8Array, bitWidth: number, count: number): void {
  const reader = readerOf(bytes);
  for (let seen = 0; seen < count && reader.offset < bytes.length;) {
    const header = readCount(reader);
    const [isPacked, length] = [header % 2 === 1, header >>> 1];
    seen += isPacked ? length * 8 : length;
    if (seen > 2 * count + MOST_PADDING) throw new Error("a page holds more values than it says");
    reader.offset += isPacked ? Math.max(1, length * bitWidth) : Math.ceil(bitWidth / 8);
  }
}

/** A value may repeat the start of the one before it, at no cost in the file. */
function payForPrefixes(values: Uint8Array, count: number, allowance: Allowance): void {
  const reader = readerOf(values);
  const [blockSize, miniblocks, written] = [readVarInt(reader), readVarInt(reader), readVarInt(reader)];
  if (blockSize <= 0 || miniblocks <= 0 || written > count) throw new Error("a page is damaged");
  const prefixes = new Int32Array(written);
  deltaBinaryUnpack(readerOf(values), written, prefixes);
  for (const length of prefixes) allowance.spend(length);
}

interface Column {
  metadata: ColumnMetaData;
  path: SchemaTree[];
  compressors: Compressors;
}

function checkPage(stored: Uint8Array, header: PageHeader, column: Column, allowance: Allowance): void {
  const { metadata, path, compressors } = column;
  const { data_page_header: v1, data_page_header_v2: v2, uncompressed_page_size: size } = header;
  const page = { DATA_PAGE: v1, DATA_PAGE_V2: v2, DICTIONARY_PAGE: header.dictionary_page_header }[
    header.type as string
  ];
  if (!page) throw new Error("a page is of no known kind");
  const { num_values: count, encoding } = page;
  const isIndexes = header.type !== "DICTIONARY_PAGE" && encoding?.endsWith("_DICTIONARY");
  const isShared = isIndexes || ["DOUBLE", "FLOAT", "BOOLEAN"].includes(metadata.type);
  const cellBytes = (isShared ? CELL_BYTES.shared : CELL_BYTES.own) + CELL_BYTES.own * (path.length - 2);
  allowance.spend(count * cellBytes);
  allowance.require(size);

  const unpack = (bytes: Uint8Array, length: number): Uint8Array =>
    decompressPage(bytes, length, metadata.codec, compressors);
  const levelWidths = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].map(
    (level) => 32 - Math.clz32(level),
  );
  let values = stored;
  if (header.type === "DATA_PAGE_V2" && v2) {
    allowance.require(count - v2.num_nulls);
    allowance.require(v2.num_nulls);
    const lengths = [v2.repetition_levels_byte_length, v2.definition_levels_byte_length];
    for (const [level, length] of lengths.entries()) {
      allowance.require(length);
      if (levelWidths[level]) checkRuns(values, levelWidths[level], count);
      values = values.subarray(length);
    }
    const rest = size - (stored.length - values.length);
    if (v2.is_compressed !== false && rest !== 0) values = unpack(values, rest);
  } else if (header.type === "DATA_PAGE") {
    values = unpack(stored, size);
    for (const width of levelWidths.filter(Boolean)) {
      checkRuns(values.subarray(4), width, count);
      values = values.subarray(4 + readerOf(values).view.getUint32(0, true));
    }
  }
  allowance.spend(size);

  if (header.type === "DICTIONARY_PAGE" || values.length === 0) return;
  if (encoding === "RLE" && metadata.type === "BOOLEAN") checkRuns(values.subarray(4), 1, count);
  else if (isIndexes || encoding === "RLE") checkRuns(values.subarray(1), values[0] ?? 0, count);
  else if (encoding === "DELTA_BYTE_ARRAY") payForPrefixes(values, count, allowance);
}

export async function checkColumn(file: AsyncBuffer, column: Column, allowance: Allowance): Promise<void> {
  const { dictionary_page_offset, data_page_offset, total_compressed_size } = column.metadata;
  const [start, size] = [Number(dictionary_page_offset || data_page_offset), Number(total_compressed_size)];
  if (!(start >= 0 && start + size <= file.byteLength)) throw new Error("a column lies outside the file");
  allowance.spend(size);
  const bytes = new Uint8Array(await file.slice(start, start + size));
  const reader = readerOf(bytes);
  while (reader.offset < bytes.length - 1) {
    skipThrift({ ...reader }, THRIFT.struct, allowance);
    const header = parquetHeader(reader);
    allowance.require(header.compressed_page_size);
    const stored = bytes.subarray(reader.offset, (reader.offset += header.compressed_page_size));
    checkPage(stored, header, column, allowance);
  }
}
