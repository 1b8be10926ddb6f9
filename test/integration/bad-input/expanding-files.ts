// Small files that stand for very much.
import { gzipSync } from "node:zlib";
import {
  compressionRegistry,
  CompressionType,
  Dictionary,
  Int32,
  makeVector,
  RecordBatchReader,
  Table,
  tableToIPC,
  Utf8,
  Utf8View,
  vectorFromArray,
} from "apache-arrow";
import { unzipSync, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import protobuf from "protobufjs";
import { compressedArrow, workbook } from "./files";

export const MIB = 1024 * 1024;

/** A gzip of `start` and then so many MiB of `filling`, made of one member that is repeated. */
export function gzipOf(start: string | Uint8Array, filling: string, mebibytes: number, end = "") {
  const member = gzipSync(Buffer.alloc(MIB, filling));
  return Buffer.concat([gzipSync(start), ...Array(mebibytes).fill(member), gzipSync(end)]);
}

/** 3 GiB in a frame that states no size: each block of four bytes repeats a byte 128 Ki times. */
function zstdOfZeros() {
  const block = (isLast: number) => Buffer.from([2 | isLast, 0, 16, 0]);
  return Buffer.concat([Buffer.from("28b52ffd0038", "hex"), ...Array(24_575).fill(block(0)), block(1)]);
}

const parquet = (data: unknown[], codec: string, compress, column = {}) =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: [{ name: "unit", type: "STRING", data, ...column }],
      codec,
      compressors: { [codec]: compress },
      statistics: false,
      pageSize: 64 * MIB,
    }),
  );

export const PARQUET = {
  /** What follows its column's name is made to say that the column has -1 children. */
  loopingSchema() {
    const file = Buffer.from(parquet(["m"], "GZIP", (bytes) => gzipSync(bytes)));
    file.write("1501", file.indexOf("unit") + 4, "hex");
    return file;
  },
  longPage: () => parquet(["x".repeat(20 * MIB)], "GZIP", (bytes) => gzipSync(bytes)),
  zstd: () => parquet(["m"], "ZSTD", zstdOfZeros),
  gzip: () => parquet(["m"], "GZIP", () => gzipOf("", "\0", 3000)),
  sharedPrefixes: () =>
    parquet(Array(200).fill("x".repeat(100_000)), "GZIP", (bytes) => gzipSync(bytes), {
      encoding: "DELTA_BYTE_ARRAY",
    }),
  /** The page of indexes, which starts with their width, says that one of them comes a billion times. */
  longRun: () =>
    parquet(
      Array.from({ length: 200 }, (_, row) => "ms"[row % 2]),
      "GZIP",
      (bytes) => gzipSync(bytes.length > 20 ? Buffer.alloc(bytes.length, "01feffffff0700", "hex") : bytes),
    ),
};

const zeros = (length: number) => new Table({ value: makeVector(new Float64Array(length)) });

export const ARROW = {
  lz4: () => compressedArrow(zeros(2.5 * MIB)),
  zstd() {
    compressionRegistry.set(CompressionType.ZSTD, { encode: zstdOfZeros });
    return tableToIPC(zeros(20_000), "stream", CompressionType.ZSTD);
  },
  repeatedText() {
    const dictionary = vectorFromArray(["x".repeat(MIB / 2)], new Utf8());
    const type = new Dictionary(new Utf8(), new Int32());
    return tableToIPC(
      new Table({ context_text: makeVector({ type, data: new Int32Array(100_000), dictionary }) }),
    );
  },
  /** The footer's entry for the one batch is made to point at the dictionary. */
  loopingFooter() {
    const file = Buffer.from(tableToIPC(new Table({ unit: vectorFromArray(["m"]) }), "file"));
    const { footer } = RecordBatchReader.from(file).open();
    const entry = Buffer.from(new BigInt64Array([BigInt(footer.getRecordBatch(0).offset)]).buffer);
    file.writeInt32LE(footer.getDictionaryBatch(0).offset, file.lastIndexOf(entry));
    return file;
  },
  /** A column of views, whose one long text is in one buffer, says that it has two billion. */
  manyBuffers() {
    const file = Buffer.from(
      tableToIPC(new Table({ unit: vectorFromArray(["m".repeat(20)], new Utf8View()) })),
    );
    file.writeInt32LE(2 ** 31 - 1, file.indexOf("010000000100000000000000", 0, "hex") + 4);
    return file;
  },
  /** The list of columns, which here is one of 77 rows, says that it has two billion. */
  longHeader() {
    const file = Buffer.from(tableToIPC(zeros(77)));
    file.writeInt32LE(2 ** 31 - 1, file.indexOf("010000004d000000" + "0".repeat(24), 0, "hex"));
    return file;
  },
};

export async function workbookEndingWith(rows: string) {
  const parts = unzipSync(await workbook());
  const name = "xl/worksheets/sheet1.xml";
  const sheet = Buffer.from(parts[name]).toString().replace("</sheetData>", `${rows}$&`);
  return zipSync({ ...parts, [name]: Buffer.from(sheet) }, { level: 1 });
}

/** Wraps protobuf in fields of these numbers, outermost first. */
export function inFields(numbers: number[], content: Uint8Array) {
  const heads = [];
  let length = content.length;
  for (const number of numbers.toReversed()) {
    heads.push(
      protobuf.Writer.create()
        .uint32(number * 8 + 2)
        .uint32(length)
        .finish(),
    );
    length += heads.at(-1).length;
  }
  return Buffer.concat([...heads.reverse(), content]);
}
