// An Arrow file states its own counts and offsets, and the reader follows whatever they say.
import { DataType, type Data } from "apache-arrow";
import { RecordBatch as BatchHeader } from "apache-arrow/fb/record-batch";
import { ByteBuffer } from "flatbuffers";
import { CELL_BYTES, type Allowance } from "./allowance";

// One damaged byte in a header can claim two billion buffers, and Arrow then makes an object for each. It
// offers no place to check first, so the checks go into the classes that it reads headers with.
const claimedLength = ByteBuffer.prototype.__vector_len;
ByteBuffer.prototype.__vector_len = function (this: ByteBuffer, offset: number): number {
  const length = claimedLength.call(this, offset);
  if (length < 0 || length > this.capacity()) throw new Error("a header is damaged");
  return length;
};

const claimedBuffers = BatchHeader.prototype.variadicBufferCounts;
BatchHeader.prototype.variadicBufferCounts = function (this: BatchHeader, index: number): bigint | null {
  const count = claimedBuffers.call(this, index);
  if (Number(count) > this.buffersLength()) throw new Error("a header is damaged");
  return count;
};

function checkOffsets({ valueOffsets, length }: Data, end: number): void {
  for (let row = 0; row < length; row++) {
    const [from, to] = [Number(valueOffsets[row]), Number(valueOffsets[row + 1])];
    if (!(from >= 0 && from <= to && to <= end)) throw new Error("a cell lies outside its column");
  }
}

/** `rows` is how many cells will be read from it. Those of a list are copied out all at once. */
export function checkColumn(data: Data, rows: number, allowance: Allowance, isInList = false): void {
  const { type, children, dictionary } = data;
  if (data.length < rows) throw new Error("a column is shorter than its batch");
  if (isInList) allowance.spend(data.length * CELL_BYTES.own);
  if (data.valueOffsets && !DataType.isUnion(type))
    checkOffsets(data, children[0]?.length ?? data.values.length);
  else if (children.length === 0 && !DataType.isNull(type)) {
    const cells = DataType.isBool(type) ? data.values.length * 8 : data.values.length;
    if (cells < data.length) throw new Error("a column is shorter than it says");
  }

  const isFixedList = DataType.isFixedSizeList(type);
  for (const child of children) {
    const childRows = DataType.isStruct(type) ? data.length : isFixedList ? data.length * type.listSize : 0;
    checkColumn(child, childRows, allowance, isInList || !DataType.isStruct(type));
  }
  for (const part of dictionary?.data ?? []) checkColumn(part, 0, allowance);
}
