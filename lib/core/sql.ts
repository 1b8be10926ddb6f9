import { sql, type SQL, type SQLWrapper } from "drizzle-orm";
import { formatInstant, type Micros } from "@/lib/formats/time";

export function timestamp(time: Micros): SQL {
  return sql`${formatInstant(time)}::timestamptz`;
}

/** Reads a timestamp whole, as decimal text for `BigInt`. */
export function microsOf(column: SQLWrapper): SQL<string> {
  return sql<string>`(extract(epoch from ${column}) * 1000000)::bigint::text`;
}

/** Both ends are included, as in every range that the API takes. */
export function withinRange(column: SQLWrapper, { from, to }: { from?: Micros; to?: Micros }): SQL {
  const start = from === undefined ? sql`'-infinity'` : timestamp(from);
  const end = to === undefined ? sql`'infinity'` : timestamp(to);
  return sql`${column} between ${start} and ${end}`;
}
