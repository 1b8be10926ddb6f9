import { sql, type SQL } from "drizzle-orm";
import { inSeconds, ROLLUP_WIDTHS } from "./buckets";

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
    on conflict (project_id, series_id, width_seconds, starts_at) do update set
      count = rollups.count + excluded.count,
      missing = rollups.missing + excluded.missing,
      suspect = rollups.suspect + excluded.suspect,
      estimated = rollups.estimated + excluded.estimated,
      uncertainty = greatest(rollups.uncertainty, excluded.uncertainty),
      min = least(rollups.min, excluded.min),
      max = greatest(rollups.max, excluded.max),
      sum = rollups.sum + excluded.sum`;
}
