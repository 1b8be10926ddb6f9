import { sql, type SQL } from "drizzle-orm";
import { z } from "zod";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField, notFound } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { microsOf, timestamp } from "@/lib/core/sql";
import { formatInstant, RangeEnd, RangeStart } from "@/lib/formats/time";
import { Observation, StreamId, type Classification } from "@/lib/formats/upss/observation";
import { findConversion, type Conversion } from "@/lib/formats/upss/units";
import { hasVisibleSubject } from "@/lib/governance/personal-data";
import { chooseGrid, coverRange, inSeconds, ROLLUP_WIDTHS, type Grid, type Segment } from "./buckets";
import type { Bucket, Series } from "./schemas";
import { visibleSeries } from "./stream-rows";

export const SeriesQuery = z.object({
  from: RangeStart.optional().describe("Included. By default the first observation."),
  to: RangeEnd.optional().describe("Included. By default the last observation."),
  lastSeconds: z.coerce
    .number()
    .int()
    .min(1)
    .max(4e9)
    .optional()
    .describe("In place of from and to: this long, up to now."),
  buckets: z.coerce.number().int().min(1).max(10_000).default(500).describe("At most this many."),
  subject: Observation.shape.subject,
  unit: Observation.shape.unit
    .optional()
    .describe("For a stream that has used several. By default its first."),
  convertTo: Observation.shape.unit
    .optional()
    .describe("A UCUM code. Where UCUM has no such conversion, the answer stays in the stream's own unit."),
});

type SeriesRow = { id: string; unit: string; classification: Classification; first: string; last: string };

type TotalsRow = {
  /** Null on the row that totals the whole range. */
  time: string | null;
  count: string | null;
  missing: string | null;
  min: number | null;
  max: number | null;
  mean: string | null;
  suspect: string | null;
  estimated: string | null;
  uncertainty: number | null;
};

/** Exact totals for a range of one stream, whole and bucket by bucket. */
export async function getSeries(context: ProjectContext, streamId: string, input: unknown): Promise<Series> {
  authorise(context, "read");
  const query = parseInput(SeriesQuery, input);
  if (query.lastSeconds !== undefined) {
    if ((query.from ?? query.to) !== undefined)
      throw invalidField("lastSeconds", "must not be given together with from or to");
    query.to = BigInt(Date.now()) * 1000n;
    query.from = query.to - BigInt(query.lastSeconds) * 1_000_000n;
  }
  if (query.from !== undefined && query.to !== undefined && query.from > query.to) {
    throw invalidField("from", "must not be later than to");
  }

  const all = StreamId.safeParse(streamId).success ? await seriesOf(context, streamId) : [];
  const series = all.find(({ unit }) => query.unit === undefined || unit === query.unit);
  if (!series) throw notFound(all.length > 0 ? "unit in this stream" : "stream");

  const [first, last] = [BigInt(series.first), BigInt(series.last)];
  const from = query.from ?? (query.to !== undefined && query.to < first ? query.to : first);
  const to = query.to ?? (from > last ? from : last);
  const range = { start: from, end: to + 1n };
  const grid = chooseGrid(range, query.buckets);
  // Rollups know nothing of subjects, and must not straddle two buckets.
  const usable =
    query.subject === undefined ? ROLLUP_WIDTHS.filter((width) => grid.width % width === 0n) : [];

  const scope = sql`project_id = ${context.project.id} and series_id = ${series.id}`;
  const ofSubject =
    query.subject === undefined
      ? undefined
      : sql`and subject = ${query.subject} and ${hasVisibleSubject(context)}`;
  const parts = coverRange(range, usable).map((segment) => readSegment(scope, segment, ofSubject));
  const rows = await context.db.execute<TotalsRow>(totalsByBucket(parts, grid));

  const conversion = query.convertTo === undefined ? undefined : findConversion(series.unit, query.convertTo);

  return {
    streamId,
    classification: series.classification,
    unit: (conversion && query.convertTo) ?? series.unit,
    units: all.map(({ unit }) => unit),
    from: formatInstant(from),
    to: formatInstant(to),
    bucketMs: Number(grid.width / 1000n),
    ...toTotals(
      rows.find(({ time }) => time === null),
      conversion,
    ),
    buckets: rows.flatMap((row) =>
      row.time ? [{ time: formatInstant(BigInt(row.time)), ...toTotals(row, conversion) }] : [],
    ),
  };
}

function seriesOf(context: ProjectContext, streamId: string): Promise<SeriesRow[]> {
  return context.db.execute<SeriesRow>(sql`
    select id, unit, classification, ${microsOf(sql`first`)} as first, ${microsOf(sql`last`)} as last
    from (${visibleSeries(context, streamId)}) as visible
    cross join lateral (
      select min(observed_at) as first, max(observed_at) as last from observations
      where project_id = ${context.project.id} and series_id = visible.id
    ) as extent
    where first is not null order by id`);
}

function readSegment(scope: SQL, { start, end, rollup }: Segment, ofSubject: SQL | undefined): SQL {
  if (rollup !== undefined) {
    return sql`
      select starts_at as at, count, missing, min, max, sum, suspect, estimated, uncertainty from rollups
      where ${scope} and width_seconds = ${inSeconds(rollup)}
        and starts_at >= ${timestamp(start)} and starts_at < ${timestamp(end)}`;
  }
  return sql`
    select observed_at as at, (value is not null)::int as count, (value is null)::int as missing,
           value as min, value as max, value::numeric as sum, (quality = 'SUSPECT')::int as suspect,
           (quality = 'ESTIMATED')::int as estimated, uncertainty
    from observations
    where ${scope} and observed_at >= ${timestamp(start)} and observed_at < ${timestamp(end)}
      ${ofSubject}`;
}

function totalsByBucket(parts: SQL[], { origin, width }: Grid): SQL {
  return sql`
    select ${microsOf(sql`bucket`)} as time, sum(count) as count, sum(missing) as missing,
           min(min) as min, max(max) as max, sum(sum) / nullif(sum(count), 0) as mean,
           sum(suspect) as suspect, sum(estimated) as estimated, max(uncertainty) as uncertainty
    from (
      select date_bin(${`${width} microseconds`}::interval, at, ${timestamp(origin)}) as bucket, *
      from (${sql.join(parts, sql` union all `)}) as parts
    ) as binned
    group by rollup (bucket) order by bucket`;
}

function toTotals(row: TotalsRow | undefined, conversion: Conversion | undefined): Omit<Bucket, "time"> {
  const { min = null, max = null, uncertainty = null } = row ?? {};
  // Sums keep 15 digits of each value, which can leave a mean just outside its extremes.
  const mean = min === null || max === null ? null : Math.min(Math.max(Number(row?.mean), min), max);
  const { factor, offset } = conversion ?? { factor: 1, offset: 0 };
  const convert = (value: number | null): number | null => (value === null ? null : value * factor + offset);
  return {
    count: Number(row?.count ?? 0),
    missing: Number(row?.missing ?? 0),
    min: convert(min),
    max: convert(max),
    mean: convert(mean),
    suspect: Number(row?.suspect ?? 0),
    estimated: Number(row?.estimated ?? 0),
    // A spread is scaled, but not shifted.
    uncertainty: uncertainty === null ? null : uncertainty * factor,
  };
}
