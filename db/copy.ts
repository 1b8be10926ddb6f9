import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import type { PostgresJsSession } from "drizzle-orm/postgres-js";
import type postgres from "postgres";
import type { Transaction } from "./client";

export type Cell = string | number | bigint | boolean | null;

const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

function toText(value: Cell): string {
  if (value === null) return "\\N";
  if (typeof value !== "string") return String(value);
  return SPECIAL.test(value)
    ? value.replace(new RegExp(SPECIAL, "g"), (char) => ESCAPES[char] ?? char)
    : value;
}

/** Drizzle has no COPY, so this goes to the driver's side of the same transaction. */
export function openCopy(tx: Transaction, statement: string): Promise<Writable> {
  const { client } = tx._.session as unknown as PostgresJsSession<postgres.Sql, never, never>;
  return client.unsafe(statement).writable();
}

/**
 * The quickest way into a table, for rows that are expected to be new: one that is not fails them all.
 * It takes the shape that `unnestRows` takes. The names are not quoted, and must be the program's own.
 */
export async function copyRows<Item>(
  tx: Transaction,
  table: string,
  items: readonly Item[],
  shape: Record<string, [type: string, read: (item: Item) => Cell]>,
): Promise<void> {
  const readers = Object.values(shape).map(([, read]) => read);
  const lines = items.map((item) => `${readers.map((read) => toText(read(item))).join("\t")}\n`);
  const stream = await openCopy(tx, `copy ${table} (${Object.keys(shape).join()}) from stdin`);
  await finished(stream.end(lines.join("")));
}
