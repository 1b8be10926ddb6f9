// A topic is compressed however its producers chose, and kafkajs knows only gzip.
import { decompress as decompressZstd } from "fzstd";
import { snappyUncompress } from "hyparquet";
import lz4 from "lz4js";
import protobuf from "protobufjs/minimal.js";

const JAVA_MAGIC = Buffer.from("\x82SNAPPY\0", "latin1");
const JAVA_HEADER_BYTES = 16;

/** A block begins with its full length, as the varint that protobuf uses too. */
function readSnappyBlock(block: Buffer): Buffer {
  const output = Buffer.alloc(protobuf.Reader.create(block).uint32());
  snappyUncompress(block, output);
  return output;
}

/** librdkafka writes one bare block. Java's client writes a header, then blocks that each follow their size. */
function readSnappy(bytes: Buffer): Buffer {
  if (!bytes.subarray(0, JAVA_MAGIC.length).equals(JAVA_MAGIC)) return readSnappyBlock(bytes);
  const blocks: Buffer[] = [];
  for (let at = JAVA_HEADER_BYTES; at < bytes.length;) {
    const end = at + 4 + bytes.readUInt32BE(at);
    blocks.push(readSnappyBlock(bytes.subarray(at + 4, end)));
    at = end;
  }
  return Buffer.concat(blocks);
}

export const DECOMPRESSORS = {
  Snappy: readSnappy,
  LZ4: (bytes: Buffer): Buffer => Buffer.from(lz4.decompress(bytes)),
  ZSTD: (bytes: Buffer): Buffer => Buffer.from(decompressZstd(bytes)),
};
