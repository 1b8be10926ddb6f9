// What every kind's search shares. An id is found through an index; text only among the latest rows.
import { and, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import type { ProjectAccess } from "@/lib/core/context";
import { microsOf } from "@/lib/core/sql";
import { foldForSearch, toStorable } from "@/lib/formats/text";
import { formatInstant } from "@/lib/formats/time";
import type { SearchHit, SearchResults } from "./schemas";

export const HITS_PER_KIND = 5;

export interface Search {
  context: ProjectAccess & { db: Queryable };
  q: string;
  /** How many rows may be read for text. */
  depth: number;
}

export type Finder = (search: Search) => Promise<SearchResults>;

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** Not LIKE, in which the user's `%` and `_` would be patterns. `folded` is in the same case as `text`. */
export function hasEveryWord(text: SQL, folded: string): SQL {
  return and(...wordsOf(folded).map((word) => sql`strpos(${text}, ${word}) > 0`)) ?? sql`false`;
}

/** For the start of a hash or a hex id. "g" follows every hex digit in any collation. */
export function startsWithHex(column: SQL, prefix: string): SQL {
  return sql`${column} >= ${prefix} and ${column} < ${`${prefix}g`} and starts_with(${column}, ${prefix})`;
}

interface Lookup<Row> {
  /** `select ... from ... where` what the actor may see. */
  visible: SQL;
  /** Conditions that an index answers. */
  indexed: (SQL | false)[];
  /** An indexed column that `visible` selects; `micros` reads it, unless it is a timestamp. */
  time: SQL;
  micros?: SQL;
  matchesText: SQL;
  toHit: (row: Row) => SearchHit;
}

export async function lookUp<Row extends Record<string, unknown>>(
  { context: { db }, depth }: Search,
  { visible, indexed, time, micros = microsOf(time), matchesText, toHit }: Lookup<Row>,
): Promise<SearchResults> {
  const parts = [
    ...indexed.flatMap((condition) => (condition ? [sql`${visible} and ${condition}`] : [])),
    sql`select * from (${visible} order by ${time} desc limit ${depth}) as latest where ${matchesText}`,
  ].map((part) => sql`(${part} limit ${HITS_PER_KIND})`);
  const rows = (await db.execute(
    sql`select *, ${micros} as micros from (${sql.join(parts, sql` union all `)}) as found`,
  )) as (Row & { micros: string })[];
  const beyond = await db.execute(
    sql`select from (${visible} order by ${time} desc offset ${depth} limit 1) as next`,
  );
  const hits = rows.map((row) => ({ ...toHit(row), time: formatInstant(BigInt(row.micros)) }));
  return { items: hits, isPartial: beyond.length > 0 };
}

const [EXCERPT_LEAD, EXCERPT_LENGTH] = [30, 160];

/** The stretch of a text around the query's first word. */
export function excerpt(text: string, q: string): string {
  const [word = ""] = wordsOf(foldForSearch(q));
  const start = Math.max(0, foldForSearch(text).indexOf(word) - EXCERPT_LEAD);
  return (start > 0 ? "…" : "") + toStorable(text.slice(start), EXCERPT_LENGTH).replace(/\s+/g, " ");
}
