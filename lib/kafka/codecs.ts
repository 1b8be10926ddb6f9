// A topic is compressed however its producers chose. kafkajs knows only gzip, and unpacks it without limit.
import { gunzipSync } from "node:zlib";
import { snappyUncompress } from "hyparquet";
import protobuf from "protobufjs/minimal.js";
import { Allowance, type UnpackLimit } from "@/lib/formats/columnar/allowance";
import { readLz4Frame, readZstd } from "@/lib/formats/columnar/codecs";

const JAVA_MAGIC = Buffer.from("\x82SNAPPY\0", "latin1");
const JAVA_HEADER_BYTES = 16;

/** A block begins with its full length, as the varint that protobuf uses too. */
function readSnappyBlock(block: Buffer, allowance: Allowance): Buffer {
  const length = protobuf.Reader.create(block).uint32();
  allowance.spend(length);
  const output = Buffer.alloc(length);
  snappyUncompress(block, output);
  return output;
}

/** librdkafka writes one bare block. Java's client writes a header, then blocks that each follow their size. */
function readSnappy(bytes: Buffer, allowance: Allowance): Buffer {
  if (!bytes.subarray(0, JAVA_MAGIC.length).equals(JAVA_MAGIC)) return readSnappyBlock(bytes, allowance);
  const blocks: Buffer[] = [];
  for (let at = JAVA_HEADER_BYTES; at < bytes.length;) {
    const end = at + 4 + bytes.readUInt32BE(at);
    blocks.push(readSnappyBlock(bytes.subarray(at + 4, end), allowance));
    at = end;
  }
  return Buffer.concat(blocks);
}

function readGzip(bytes: Buffer, allowance: Allowance, most: number): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: most });
  } catch (error) {
    if (error instanceof RangeError) allowance.require(Infinity);
    throw error;
  }
}

export const CODECS = { GZIP: readGzip, Snappy: readSnappy, LZ4: readLz4Frame, ZSTD: readZstd };
export type Codec = keyof typeof CODECS;

export function decompress(codec: Codec, bytes: Buffer, limit: UnpackLimit): Buffer {
  const unpacked = CODECS[codec](bytes, new Allowance(limit, "a batch of messages"), limit.bytes);
  return Buffer.from(unpacked.buffer, unpacked.byteOffset, unpacked.length);
}
