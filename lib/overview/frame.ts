// The stretch of time that an overview covers, and its buckets.
import { sql } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField } from "@/lib/core/errors";
import { microsOf } from "@/lib/core/sql";
import { ceilTo, floorTo, formatInstant, type Micros } from "@/lib/formats/time";
import { visibleRecords } from "@/lib/records/record-rows";
import { visibleCollections } from "@/lib/signals/context-rows";
import { chooseGrid, DAY, HOUR, MINUTE, type TimeRange } from "@/lib/streams/buckets";
import { visibleSeries } from "@/lib/streams/stream-rows";
import { DEFAULT_RANGE, type Overview, type OverviewQuery } from "./schemas";

const MOST_BUCKETS = 40;
const LENGTHS = { "1h": HOUR, "24h": DAY, "7d": 7n * DAY, "30d": 30n * DAY, "1y": 365n * DAY };
const [FIRST_TIME, END_OF_TIME] = [-62_135_596_800_000_000n, 253_402_300_800_000_000n];

/** The first bucket begins at `origin`, which may lie before `start`. Everything is in whole minutes. */
export interface Frame extends TimeRange {
  origin: Micros;
  width: Micros;
  size: number;
}

export type Extents = Record<keyof Overview["arrived"], TimeRange | undefined>;

export const earlier = (a: Micros, b: Micros): Micros => (a < b ? a : b);
export const later = (a: Micros, b: Micros): Micros => (a > b ? a : b);

/** From the first to the last of each kind that the actor may see. Each end is one step into an index. */
export async function readExtents(context: ProjectContext): Promise<Extents> {
  const inProject = sql`project_id = ${context.project.id}`;
  const row = onlyRow(
    await context.db.execute<Record<keyof Extents, [string, string] | [null, null]>>(sql`
      select
        (select json_build_array(${microsOf(sql`min(first)`)}, ${microsOf(sql`max(last)`)}) from (
          select extent.* from (${visibleSeries(context)}) as visible, lateral (
            select min(observed_at) as first, max(observed_at) as last from observations
            where ${inProject} and series_id = visible.id) as extent
          union all select min(observed_at), max(observed_at) from operational_signals where ${inProject}
          union all select min(received_at), max(received_at) from context_collections where ${visibleCollections(context)}
        ) as kinds) as signal,
        (select json_build_array((min(listed_ns) / 1000)::text, (max(listed_ns) / 1000)::text)
         from traces where ${inProject}) as trace,
        (select json_build_array(${microsOf(sql`min(attested_at)`)}, ${microsOf(sql`max(attested_at)`)})
         from records where ${visibleRecords(context)}) as record`),
  );
  const read = ([first, last]: (typeof row)["trace"]): TimeRange | undefined =>
    first === null ? undefined : { start: BigInt(first), end: BigInt(last) + 1n };
  return { signal: read(row.signal), trace: read(row.trace), record: read(row.record) };
}

function askedRange({ last, from, to }: OverviewQuery, extents: Extents): TimeRange {
  if (from !== undefined || to !== undefined) {
    if (last) throw invalidField("last", "must not be given together with from or to");
    if (from === undefined) throw invalidField("from", "is required when to is given");
    if (to === undefined) throw invalidField("to", "is required when from is given");
    if (from > to) throw invalidField("from", "must not be later than to");
    return { start: from, end: to + 1n };
  }
  const end = BigInt(Date.now()) * 1000n + 1n;
  const name = last ?? DEFAULT_RANGE;
  if (name !== "all") return { start: end - LENGTHS[name], end };
  return Object.values(extents).reduce<TimeRange>(
    (whole, part = whole) => ({ start: earlier(whole.start, part.start), end: later(whole.end, part.end) }),
    { start: end - HOUR, end },
  );
}

export function chooseFrame(query: OverviewQuery, extents: Extents): Frame {
  const asked = askedRange(query, extents);
  const width = later(MINUTE, chooseGrid(asked, MOST_BUCKETS).width);
  // A range that moves with the clock takes whole buckets, so its links change only when a bucket is added.
  const step = query.from === undefined ? width : MINUTE;
  const start = later(floorTo(asked.start, step), FIRST_TIME);
  const end = earlier(ceilTo(asked.end, step), END_OF_TIME);
  const origin = floorTo(start, width);
  return { start, end, origin, width, size: Number((ceilTo(end, width) - origin) / width) };
}

/** As the API's lists take a range: with both ends included. */
export function asFilter({ start, end }: TimeRange): { from: string; to: string } {
  return { from: formatInstant(start), to: formatInstant(end - 1n) };
}

export function bucketsOf({ start, end, origin, width, size }: Frame): TimeRange[] {
  return Array.from({ length: size }, (_, index) => origin + BigInt(index) * width).map((from) => ({
    start: later(from, start),
    end: earlier(from + width, end),
  }));
}
