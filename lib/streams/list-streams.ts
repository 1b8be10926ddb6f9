import { sql } from "drizzle-orm";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { microsOf } from "@/lib/core/sql";
import { formatInstant } from "@/lib/formats/time";
import { StreamId, type Classification } from "@/lib/formats/upss/observation";
import { DAY, inSeconds } from "./buckets";
import type { StreamSummary } from "./schemas";
import { visibleSeries } from "./stream-rows";

export const StreamQuery = pageQuery(StreamId);

type StreamRow = {
  stream_id: string;
  classification: Classification;
  observations: string;
  time: string;
  value: number | null;
  unit: string;
};

/** In name order. */
export async function listStreams(context: ProjectContext, input: unknown): Promise<Page<StreamSummary>> {
  authorise(context, "read");
  const { limit, cursor = "" } = parseInput(StreamQuery, input);
  const ofThisSeries = sql`project_id = ${context.project.id} and series_id = visible.id`;
  const rows = await context.db.execute<StreamRow>(sql`
    select distinct on (stream_id) stream_id, classification, unit, latest.value,
           ${microsOf(sql`latest.observed_at`)} as time,
           sum(totals.observations) over (partition by stream_id) as observations
    from (${visibleSeries(context)}) as visible
    cross join lateral (
      select observed_at, value from observations where ${ofThisSeries} order by observed_at desc limit 1
    ) as latest
    cross join lateral (
      select sum(count + missing) as observations from rollups
      where ${ofThisSeries} and width_seconds = ${inSeconds(DAY)}
    ) as totals
    where stream_id > ${cursor}
    order by stream_id, latest.observed_at desc limit ${limit + 1}`);

  return toPage(rows, limit, {
    item: ({ stream_id, classification, observations, time, value, unit }) => ({
      streamId: stream_id,
      classification,
      observations: Number(observations),
      latest: { time: formatInstant(BigInt(time)), value, unit },
    }),
    position: (row) => row.stream_id,
  });
}
