import { sql, type SQL } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import { timestamp } from "@/lib/core/sql";
import { listOperationalSignals } from "@/lib/signals/list-operational-signals";
import { matchingSignals, type OperationalFilter } from "@/lib/signals/operational-filter";
import { coverRange, inSeconds, MINUTE, ROLLUP_WIDTHS } from "@/lib/streams/buckets";
import { getSeries } from "@/lib/streams/get-series";
import { visibleSeries } from "@/lib/streams/stream-rows";
import { asFilter } from "./frame";
import { bucketNumber, secondsOf, toTally, type BucketCount, type Scope } from "./sampled-rows";
import type { Overview } from "./schemas";

const BUSIEST_STREAMS = 3;
const SPARKLINE_POINTS = 100;
const MOST_CRITICAL_COUNTED = 1000;
const LATEST_CRITICAL = 4;

/** Always exact: the frame is in whole minutes, so rollups cover it and no point is read. */
export async function readObservations({
  context,
  frame,
}: Scope): Promise<Pick<Overview, "observations" | "streams">> {
  const widths = ROLLUP_WIDTHS.filter((width) => frame.width % width === 0n);
  const segments = coverRange(frame, widths).map(
    ({ start, end, rollup = MINUTE }) => sql`
      select starts_at, count + missing as points from rollups
      where project_id = ${context.project.id} and series_id = visible.id and width_seconds = ${inSeconds(rollup)}
        and starts_at between ${timestamp(start)} and ${timestamp(end - 1n)}`,
  );
  // `offset 0` keeps it a look-up for each series; the planner might otherwise read every rollup.
  const rows = await context.db.execute<BucketCount & { stream_id: string | null }>(sql`
    select bucket, stream_id, sum(points) as count
    from (${visibleSeries(context)}) as visible, lateral (
      select ${bucketNumber(secondsOf(sql`starts_at`), frame)} as bucket, points
      from (${sql.join(segments, sql` union all `)}) as segments where points > 0 offset 0
    ) as totals
    group by grouping sets (bucket, stream_id) order by count desc, stream_id`);

  const active = rows.flatMap(({ stream_id }) => stream_id ?? []);
  const buckets = Math.min(SPARKLINE_POINTS, Number((frame.end - frame.start) / MINUTE));
  const busiest = await Promise.all(
    active.slice(0, BUSIEST_STREAMS).map((id) => getSeries(context, id, { ...asFilter(frame), buckets })),
  );
  return { observations: toTally(rows, frame, 1), streams: { active: active.length, busiest } };
}

export async function readOpenCritical({
  context,
  frame,
  isExact,
}: Scope): Promise<Overview["openCritical"]> {
  const filter = { severity: "critical", open: "true" } as const;
  const countedUpTo = isExact ? null : MOST_CRITICAL_COUNTED;
  const count = (range: Pick<OperationalFilter, "from" | "to">): SQL => sql`(
    select count(*)::int from (
      select from operational_signals where ${matchingSignals(context.project.id, { ...filter, ...range })}
      order by observed_at desc limit ${countedUpTo}
    ) as counted)`;
  const counts = onlyRow(
    await context.db.execute<{ inRange: number; atAnyTime: number }>(
      sql`select ${count({ from: frame.start, to: frame.end - 1n })} as "inRange", ${count({})} as "atAnyTime"`,
    ),
  );
  const latest =
    counts.inRange > 0
      ? (await listOperationalSignals(context, { ...filter, ...asFilter(frame), limit: LATEST_CRITICAL }))
          .items
      : [];
  return { ...counts, countedUpTo, latest };
}
