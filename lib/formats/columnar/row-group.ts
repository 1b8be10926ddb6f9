import type { JsonObject } from "../json";
import { formatInstant, isRepresentable, type Micros } from "../time";

/** A cell of a timestamp column. It is written out only if text is asked for. */
export class ColumnTime {
  constructor(readonly time: Micros) {}

  toString(): string {
    return isRepresentable(this.time) ? formatInstant(this.time) : `${this.time} µs`;
  }
}

/** Rows that are held as columns, which take far less room than objects. */
export interface RowGroup {
  count: number;
  columns: Map<string, ArrayLike<unknown>>;
  /** Of the whole blob, where that is known. */
  totalRows?: number;
}

export function rowOf({ columns }: RowGroup, row: number): JsonObject {
  return Object.fromEntries([...columns].map(([name, cells]) => [name, cells[row]]));
}

function sizeOf(cell: unknown): number {
  if (typeof cell === "string") return cell.length;
  if (typeof cell !== "object" || cell === null || cell instanceof ColumnTime) return 0;
  if (ArrayBuffer.isView(cell)) return cell.byteLength;
  return Object.entries(cell).reduce((size, [key, member]) => size + key.length + sizeOf(member), 0);
}

/** Gives the characters in a row's cells. A dictionary lets a small file repeat a long text in every row. */
export function rowMeasurer({ columns }: RowGroup): (row: number) => number {
  const lists = [...columns.values()].filter((cells) => Array.isArray(cells));
  return (row) => lists.reduce((size, cells) => size + sizeOf(cells[row]), 0);
}
