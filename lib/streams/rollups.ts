import { sql, type SQL } from "drizzle-orm";
import { unnestRows, type Transaction } from "@/db/client";
import { inSeconds, ROLLUP_WIDTHS } from "./buckets";
import type { Totals } from "./totals";

const MERGE = sql`
  on conflict (project_id, series_id, width_seconds, starts_at) do update set
    count = rollups.count + excluded.count,
    missing = rollups.missing + excluded.missing,
    suspect = rollups.suspect + excluded.suspect,
    estimated = rollups.estimated + excluded.estimated,
    uncertainty = greatest(rollups.uncertainty, excluded.uncertainty),
    min = least(rollups.min, excluded.min),
    max = greatest(rollups.max, excluded.max),
    sum = rollups.sum + excluded.sum`;

/** The statement that adds `points`, a relation of new observations, to the totals of every width. */
export function addToRollups(points: SQL, only = ROLLUP_WIDTHS): SQL {
  const widths = sql.raw(`array[${only.map(inSeconds).join(", ")}]`);
  // In key order, so that concurrent batches lock shared rows in the same order.
  return sql`
    insert into rollups (project_id, series_id, width_seconds, starts_at, count, missing, min, max, sum,
                         suspect, estimated, uncertainty)
    select project_id, series_id, width, date_bin(make_interval(secs => width), observed_at, 'epoch'),
           count(value), count(*) - count(value), min(value), max(value), coalesce(sum(value::numeric), 0),
           count(*) filter (where quality = 'SUSPECT'), count(*) filter (where quality = 'ESTIMATED'),
           max(uncertainty)
    from ${points} cross join unnest(${widths}) as width
    group by 1, 2, 3, 4 order by 1, 2, 3, 4
    ${MERGE}`;
}

/** The same for points that were totalled in this process, which costs Postgres a row for each total alone. */
export async function addTotals(tx: Transaction, projectId: number, totals: Totals[]): Promise<void> {
  if (totals.length === 0) return;
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const given = unnestRows(totals, {
    series_id: ["bigint", ({ seriesId }) => seriesId],
    width_seconds: ["int", ({ widthSeconds }) => widthSeconds],
    starts_at: ["timestamptz", ({ startSeconds }) => new Date(startSeconds * 1000).toISOString()],
    count: ["bigint", ({ count }) => count],
    missing: ["bigint", ({ missing }) => missing],
    min: ["float8", ({ min }) => finite(min)],
    max: ["float8", ({ max }) => finite(max)],
    sum: ["numeric", ({ sum }) => sum.toString()],
    suspect: ["bigint", ({ suspect }) => suspect],
    estimated: ["bigint", ({ estimated }) => estimated],
    uncertainty: ["float8", ({ uncertainty }) => finite(uncertainty)],
  });
  await tx.execute(sql`
    insert into rollups (project_id, ${given.columns})
    select ${projectId}::int, * from ${given.rows} order by series_id, width_seconds, starts_at ${MERGE}`);
}
