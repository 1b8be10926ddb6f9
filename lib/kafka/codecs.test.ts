import { gzipSync } from "node:zlib";
import lz4 from "lz4js";
import { expect, test } from "vitest";
import { decompress } from "./codecs";

const limit = (bytes: number) => ({ bytes, description: "the limit" });

test("Snappy is read in the framing of Java's client, which the mock cluster's producer never writes", () => {
  const header = "82534e4150505900" + "00000001" + "00000001";
  // Each is its size, then a block: its length and one literal.
  const blocks = ["00000005" + "0308616263", "00000004" + "02046465"];
  expect(decompress("Snappy", Buffer.from(header + blocks.join(""), "hex"), limit(5)).toString()).toBe(
    "abcde",
  );
});

const TEXT = "a".repeat(200);

test.each([
  ["GZIP", gzipSync(TEXT)],
  ["LZ4", Buffer.from(lz4.compress(Buffer.from(TEXT)))],
  // Its length, and one literal of that length.
  ["Snappy", Buffer.concat([Buffer.from("c801f0c7", "hex"), Buffer.from(TEXT)])],
  // One frame, whose one block repeats a byte.
  ["ZSTD", Buffer.from("28b52ffd20c843060061", "hex")],
])("%s stops at the limit", (codec, bytes) => {
  expect(decompress(codec, bytes, limit(100_000)).toString()).toBe(TEXT);
  expect(() => decompress(codec, bytes, limit(199))).toThrow("would unpack to more than the limit");
});
