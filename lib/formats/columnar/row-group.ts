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
