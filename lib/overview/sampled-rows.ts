// Reads a bounded number of rows of a range, however many it holds. See db/schema/samples.ts.
import { sql, type SQL } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import {
  isIndexed,
  isInNanoseconds,
  SAMPLES,
  tierOf,
  timeKeyOf,
  TOP_TIER,
  type Sample,
} from "@/db/schema/samples";
import type { ProjectContext } from "@/lib/core/context";
import { timestamp } from "@/lib/core/sql";
import type { Micros } from "@/lib/formats/time";
import { visibleRecords } from "@/lib/records/record-rows";
import { visibleCollections } from "@/lib/signals/context-rows";
import { earlier, later, type Frame } from "./frame";
import type { Tally } from "./schemas";

/** The thinnest sample that has this many rows is used. So no more than about ten times as many are read. */
const ENOUGH_ROWS = 1000;

export interface Scope {
  context: ProjectContext;
  frame: Frame;
  isExact: boolean;
}

export interface SampledRows {
  /** A query for `bucket`, counted from 0, and the table's own columns. */
  rows: SQL;
  oneIn: number;
}

export function bucketNumber(seconds: SQL, { origin, width }: Frame): SQL {
  return sql`((${seconds} - ${origin / 1_000_000n}::bigint) / ${width / 1_000_000n}::bigint)::int`;
}

export const secondsOf = (time: SQL): SQL => sql`floor(date_part('epoch', ${time}))::bigint`;

function fromTier({ context, frame }: Scope, sample: Sample, lowest: number): SQL {
  const isWholeTable = lowest === 0 && !sample.only;
  const bound = (time: Micros): SQL => {
    if (isInNanoseconds(sample)) return sql`${earlier(later(time * 1000n, 0n), 2n ** 63n - 1n)}::bigint`;
    return isWholeTable ? timestamp(time) : sql`timezone('UTC', ${timestamp(time)})`;
  };
  const time = isWholeTable ? sql.raw(sample.time) : timeKeyOf(sample);
  // The end of the year 9999 cannot be written as a timestamp, but the microsecond before it can.
  const beforeEnd = isInNanoseconds(sample) ? sql`< ${bound(frame.end)}` : sql`<= ${bound(frame.end - 1n)}`;
  const isVisible =
    sample === SAMPLES.records
      ? visibleRecords(context)
      : sample === SAMPLES.collections
        ? visibleCollections(context)
        : sql`project_id = ${context.project.id}`;
  const all = sql`
    from ${sql.raw(sample.table)} where ${isVisible} and ${time} >= ${bound(frame.start)} and ${time} ${beforeEnd}`;
  if (isWholeTable) return all;
  // A list, not `>=`, so that the index can still be entered at the range's start in each tier.
  const tiers = Array.from({ length: TOP_TIER - lowest + 1 }, (_, step) => lowest + step);
  return sql`${all} and ${isIndexed(sample)} and ${tierOf(sample)} in (${sql.raw(tiers.join())})`;
}

async function chooseTier(scope: Scope, sample: Sample): Promise<number> {
  const enough = sql.raw(String(ENOUGH_ROWS));
  const cases = Array.from({ length: TOP_TIER }, (_, step) => TOP_TIER - step).map(
    (tier) => sql`
      when (select count(*) from (
        select ${fromTier(scope, sample, tier)} order by ${tierOf(sample)}, ${timeKeyOf(sample)} limit ${enough}
      ) as probe) = ${enough} then ${sql.raw(String(tier))}`,
  );
  const rows = await scope.context.db.execute<{ tier: number }>(
    sql`select case ${sql.join(cases)} else 0 end as tier`,
  );
  return onlyRow(rows).tier;
}

export async function sampleRows(scope: Scope, name: keyof typeof SAMPLES): Promise<SampledRows> {
  const sample: Sample = SAMPLES[name];
  const tier = scope.isExact ? 0 : await chooseTier(scope, sample);
  const time = sql.raw(sample.time);
  const seconds = isInNanoseconds(sample) ? sql`${time} / 1000000000` : secondsOf(time);
  return {
    rows: sql`select ${bucketNumber(seconds, scope.frame)} as bucket, * ${fromTier(scope, sample, tier)}`,
    oneIn: 10 ** tier,
  };
}

export type BucketCount = { bucket: number | null; count: string };

/** Rows without a bucket, which are totals, are passed over. */
export function toTally(rows: BucketCount[], { size }: Frame, oneIn: number): Tally {
  const counts = new Map(rows.map(({ bucket, count }) => [bucket, Number(count) * oneIn]));
  const buckets = Array.from({ length: size }, (_, bucket) => counts.get(bucket) ?? 0);
  return { total: buckets.reduce((sum, count) => sum + count, 0), buckets, oneIn };
}

export async function tally(scope: Scope, name: keyof typeof SAMPLES): Promise<Tally> {
  const { rows, oneIn } = await sampleRows(scope, name);
  const counts = await scope.context.db.execute<BucketCount>(
    sql`select bucket, count(*) from (${rows}) as sampled group by bucket`,
  );
  return toTally(counts, scope.frame, oneIn);
}
