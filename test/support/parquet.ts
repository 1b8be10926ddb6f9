import { parquetWriteBuffer } from "hyparquet-writer";

const TYPES = { value: "DOUBLE", uncertainty: "DOUBLE", pii: "BOOLEAN" };

/** Payloads as the columns of a Parquet file, with times and objects as text. */
export function toParquet(payloads: object[], rowGroupSize = 7000): Uint8Array {
  const names = [...new Set(payloads.flatMap((payload) => Object.keys(payload)))];
  const toCell = (value) => (value && typeof value === "object" ? JSON.stringify(value) : (value ?? null));
  const columnData = names.map((name) => ({
    name,
    type: TYPES[name] ?? "STRING",
    data: payloads.map((payload) => toCell(payload[name])),
  }));
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize }));
}
