import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { Allowance } from "./allowance";
import { inMemory, readRowGroups } from "./blob-rows";
import { readLz4Frame } from "./codecs";

const limit = { bytes: 1e6, description: "the limit" };
const readLz4 = (hex: string) =>
  Buffer.from(readLz4Frame(Buffer.from(hex.replaceAll(" ", ""), "hex"), new Allowance(limit))).toString();

test("an LZ4 frame may have a checksum after each block", () => {
  const [stored, packed] = ["02000080 6162 11111111", "05000000 0002001063 22222222"];
  expect(readLz4(`04224d18 504000 ${stored} ${packed} 00000000`)).toBe("abababc");
});

test("an LZ4 block that runs past its frame is not read", () => {
  expect(() => readLz4("04224d18 404000 ffffff7f 1063")).toThrow();
});

test("a Parquet page in LZ4 may be empty", async () => {
  const columnData = [{ name: "subject", type: "STRING", data: [null], encoding: "RLE_DICTIONARY" }];
  const literally = (bytes: Uint8Array) => Uint8Array.of(bytes.length << 4, ...bytes);
  const file = parquetWriteBuffer({ columnData, codec: "LZ4_RAW", compressors: { LZ4_RAW: literally } });
  const { value } = await readRowGroups("parquet", inMemory(new Uint8Array(file)), limit).next();
  expect(value.columns.get("subject")).toEqual([null]);
});
