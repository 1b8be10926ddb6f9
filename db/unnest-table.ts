import { getTableColumns, type SQL } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgTable } from "drizzle-orm/pg-core";
import { unnestRows } from "./client";

/** `unnestRows` for every column of a table. Defaults are not applied: what a row lacks is null. */
export function unnestTable<Table extends PgTable>(
  table: Table,
  rows: readonly Table["$inferInsert"][],
): { columns: SQL; rows: SQL } {
  const shape = Object.entries(getTableColumns(table)).map(([key, column]) => {
    const type = column.getSQLType().replace(/^timestamp.* with time zone$/, "timestamptz");
    const read = (row: Record<string, unknown>): unknown =>
      row[key] == null ? null : column.mapToDriverValue(row[key]);
    return [toSnakeCase(key), [type, read]];
  });
  return unnestRows(rows, Object.fromEntries(shape));
}
