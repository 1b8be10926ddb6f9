// The libraries' decoders go on for as long as their input says. These stop at an allowance.
import { Decompress } from "fflate";
import { decompress as decompressZstd } from "fzstd";
import lz4 from "lz4js";
import { CELL_BYTES, type Allowance } from "./allowance";

const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_LARGEST_BLOCK = 128 * 1024;

/** The most that decoding can take, from the headers of the frames and their blocks (RFC 8878). */
function zstdBound(bytes: Uint8Array): number {
  let [at, bound] = [0, 0];
  function take(width: number): number {
    if ((at += width) > bytes.length) throw new Error("its Zstandard data is cut short");
    return bytes.subarray(at - width, at).reduceRight((value, byte) => value * 256 + byte, 0);
  }
  while (at < bytes.length) {
    if (take(4) !== ZSTD_MAGIC) throw new Error("its Zstandard data is damaged");
    const flags = take(1);
    const isOneSegment = (flags & 0x20) !== 0;
    const window = isOneSegment ? 0 : 2 ** (11 + (take(1) >> 3));
    take([0, 1, 2, 4][flags & 3] ?? 0);
    const declared = take(flags >> 6 ? 1 << (flags >> 6) : Number(isOneSegment));
    let blocks = 0;
    for (let isLast = false; !isLast;) {
      const header = take(3);
      const [type, size] = [(header >> 1) & 3, header >> 3];
      blocks += type === 2 ? ZSTD_LARGEST_BLOCK : size;
      at += type === 1 ? 1 : size;
      isLast = (header & 1) === 1;
    }
    if (flags & 4) at += 4;
    bound += Math.max(declared || window, blocks);
  }
  return bound;
}

export function readZstd(bytes: Uint8Array, allowance: Allowance): Uint8Array {
  allowance.require(zstdBound(bytes));
  return decompressZstd(bytes);
}

const LZ4_MAGIC = 0x184d2204;
const LZ4_FLAGS = { contentSize: 0x08, blockChecksums: 0x10 };
const LZ4_STORED = 2 ** 31;

/** The library's own reader of frames runs past their end, and misplaces the checksums that Polars writes. */
export function readLz4Frame(bytes: Uint8Array, allowance: Allowance): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(0, true) !== LZ4_MAGIC) throw new Error("its LZ4 data is damaged");
  const flags = view.getUint8(4);
  const largestBlock = 2 ** (8 + 2 * ((view.getUint8(5) >> 4) & 7));
  const blocks: { at: number; size: number; isStored: boolean }[] = [];
  let bound = 0;
  for (let at = flags & LZ4_FLAGS.contentSize ? 15 : 7; view.getUint32(at, true) !== 0;) {
    const header = view.getUint32(at, true);
    const [size, isStored] = [header % LZ4_STORED, header >= LZ4_STORED];
    if (size > 0) blocks.push({ at: at + 4, size, isStored });
    // LZ4 expands 255 times at most.
    bound += isStored ? size : Math.min(largestBlock, 255 * size);
    allowance.require(bound + blocks.length * CELL_BYTES.own);
    at += 4 + size + (flags & LZ4_FLAGS.blockChecksums ? 4 : 0);
  }

  const output = new Uint8Array(bound);
  let filled = 0;
  for (const { at, size, isStored } of blocks) {
    if (isStored) output.set(bytes.subarray(at, at + size), filled);
    filled = isStored ? filled + size : lz4.decompressBlock(bytes, output, at, size, filled);
    if (!(filled <= bound)) throw new Error("its LZ4 data is damaged");
  }
  return output.subarray(0, filled);
}

/** Deflate expands about a thousand times at most, so one step gives 16 MiB or less. */
const GZIP_STEP = 16 * 1024;

export function readGzip(bytes: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  let filled = 0;
  const inflate = new Decompress((part) => {
    if (filled + part.length > length) throw new Error("a page is longer than it says");
    output.set(part, filled);
    filled += part.length;
  });
  for (let at = 0; at < bytes.length; at += GZIP_STEP)
    inflate.push(bytes.subarray(at, at + GZIP_STEP), at + GZIP_STEP >= bytes.length);
  return output.subarray(0, filled);
}
