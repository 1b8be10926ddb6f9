import { sql, type SQL } from "drizzle-orm";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { microsOf } from "@/lib/core/sql";
import { formatInstant } from "@/lib/formats/time";
import { StreamId, type Classification } from "@/lib/formats/upss/observation";
import { DAY, HOUR, inSeconds, MINUTE } from "./buckets";
import type { StreamSummary } from "./schemas";
import { visibleSeries } from "./stream-rows";

export const StreamQuery = pageQuery(StreamId).extend({
  q: StreamId.optional().describe("A part of the name, in any case."),
});

const TREND_POINTS = 60;
/** A trend takes the widest rollup that has at least this many rows. */
const FEWEST_TREND_POINTS = 20;

type StreamRow = {
  stream_id: string;
  classification: Classification;
  observations: string;
  time: string;
  value: number | null;
  unit: string;
  trend: (string | null)[];
};

/** In name order. */
export async function listStreams(context: ProjectContext, input: unknown): Promise<Page<StreamSummary>> {
  authorise(context, "read");
  const { limit, cursor = "", q = "" } = parseInput(StreamQuery, input);
  const ofThisSeries = sql`project_id = ${context.project.id} and series_id = visible.id`;
  const latestMeans = (width: bigint): SQL => sql`(
    select json_agg((sum / nullif(count, 0))::text order by starts_at) from (
      select * from rollups where ${ofThisSeries} and width_seconds = ${inSeconds(width)}
      order by starts_at desc limit ${TREND_POINTS}
    ) as latest_rollups
    having count(*) >= ${width === MINUTE ? 0 : FEWEST_TREND_POINTS})`;
  const rows = await context.db.execute<StreamRow>(sql`
    select distinct on (stream_id) stream_id, classification, unit, latest.value,
           ${microsOf(sql`latest.observed_at`)} as time,
           coalesce(${latestMeans(DAY)}, ${latestMeans(HOUR)}, ${latestMeans(MINUTE)}) as trend,
           sum(totals.observations) over (partition by stream_id) as observations
    from (${visibleSeries(context)}) as visible
    cross join lateral (
      select observed_at, value from observations where ${ofThisSeries}
      order by observed_at desc, event_key desc, batch_row desc limit 1
    ) as latest
    cross join lateral (
      select sum(count + missing) as observations from rollups
      where ${ofThisSeries} and width_seconds = ${inSeconds(DAY)}
    ) as totals
    where stream_id > ${cursor} and strpos(lower(stream_id), lower(${q})) > 0
    order by stream_id, latest.observed_at desc, visible.id limit ${limit + 1}`);

  return toPage(rows, limit, {
    item: ({ stream_id, classification, observations, time, value, unit, trend }) => ({
      streamId: stream_id,
      classification,
      observations: Number(observations),
      latest: { time: formatInstant(BigInt(time)), value, unit },
      trend: trend.map((mean) => (mean === null ? null : Number(mean))),
    }),
    position: (row) => row.stream_id,
  });
}
