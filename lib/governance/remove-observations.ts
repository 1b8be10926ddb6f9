import { sql, type SQL } from "drizzle-orm";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import { inSeconds, MINUTE, ROLLUP_WIDTHS } from "@/lib/streams/buckets";
import { addToRollups } from "@/lib/streams/rollups";
import { unlinkSignals } from "./remove-signals";

type Minute = { series_id: string; at: string; count: string; chunks: string[] | null };

/**
 * A minimum cannot be subtracted, so the totals that lost a point are made again: minutes from the points
 * that remain, and each wider total from the narrower. Deleting them first makes writers of the same totals
 * wait, and add to the new ones.
 */
async function rebuildRollups(tx: Transaction, projectId: number, minutes: Minute[]): Promise<void> {
  const { rows } = unnestRows(minutes, {
    series_id: ["bigint", (minute) => minute.series_id],
    at: ["timestamptz", (minute) => minute.at],
  });
  const touched = (width: number): SQL => sql`(
    select distinct series_id as id, date_bin(make_interval(secs => ${width}), at, 'epoch') as start from ${rows}
  ) as touched`;
  const within = (time: SQL, width: number): SQL => sql`
    project_id = ${projectId} and series_id = touched.id
    and ${time} >= start and ${time} < start + make_interval(secs => ${width})`;

  const widths = ROLLUP_WIDTHS.map(inSeconds).toReversed();
  for (const width of widths) {
    await tx.execute(sql`
      delete from rollups using ${touched(width)}
      where project_id = ${projectId} and series_id = touched.id and width_seconds = ${width} and starts_at = start`);
  }
  for (const [step, width] of widths.entries()) {
    const narrower = widths[step - 1];
    await tx.execute(
      narrower === undefined
        ? addToRollups(
            sql`(select observations.* from ${touched(width)} join observations on ${within(sql`observed_at`, width)}) as remaining`,
            [MINUTE],
          )
        : sql`
          insert into rollups (project_id, series_id, width_seconds, starts_at, count, missing, min, max, sum,
                               suspect, estimated, uncertainty)
          select project_id, series_id, ${width}::int, start, sum(count), sum(missing), min(min), max(max), sum(sum),
                 sum(suspect), sum(estimated), max(uncertainty)
          from ${touched(width)} join rollups on width_seconds = ${narrower} and ${within(sql`starts_at`, width)}
          group by project_id, series_id, start`,
    );
  }
}

/** A batch's chunk holds the fields that its rows share, so it goes with the last of them. */
async function removeEmptyChunks(tx: Transaction, projectId: number, keys: string[]): Promise<void> {
  await tx.execute(sql`
    delete from batch_chunks as chunk
    where project_id = ${projectId} and key = any(${arrayParam(keys, "uuid")}) and not exists (
      select from series cross join lateral (
        select from observations
        where project_id = ${projectId} and series_id = series.id and event_key = chunk.key
          and observed_at between chunk.first_at and chunk.last_at limit 1
      ) as remaining where series.project_id = ${projectId})`);
}

/** Gives how many went. The caller holds the project's retention row, so no two removals overlap. */
export async function removeObservations(tx: Transaction, projectId: number, which: SQL): Promise<number> {
  const minutes = await tx.execute<Minute>(sql`
    with gone as (
      delete from observations where project_id = ${projectId} and ${which}
      returning series_id, observed_at, event_key, batch_row
    ), unlinked as (${unlinkSignals(projectId, sql`array(select event_key from gone where batch_row is null)`)})
    select series_id, date_bin('1 minute', observed_at, 'epoch')::text as at, count(*),
           json_agg(distinct event_key) filter (where batch_row is not null) as chunks
    from gone group by 1, 2`);
  if (minutes.length === 0) return 0;
  await removeEmptyChunks(tx, projectId, [...new Set(minutes.flatMap(({ chunks }) => chunks ?? []))]);
  await rebuildRollups(tx, projectId, minutes);
  return minutes.reduce((sum, { count }) => sum + Number(count), 0);
}
