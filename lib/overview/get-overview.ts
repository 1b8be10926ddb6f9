import { sql } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { visibleRecords } from "@/lib/records/record-rows";
import { DAY, inSeconds } from "@/lib/streams/buckets";
import { visibleSeries } from "@/lib/streams/stream-rows";

export type Overview = Record<
  | "streams"
  | "observations"
  | "operationalSignals"
  | "urgentSignals"
  | "traces"
  | "failedTraces"
  | "records"
  | "sealedSignals",
  number
>;

/** How much the project holds, counting only what the actor may see. */
export async function getOverview(context: ProjectContext): Promise<Overview> {
  authorise(context, "read");
  const inProject = sql`project_id = ${context.project.id}`;
  const rows = await context.db.execute<Record<keyof Overview, string>>(sql`
    select * from
      (select count(distinct stream_id) as streams, coalesce(sum(count + missing), 0) as observations
       from (${visibleSeries(context)}) as visible
       join rollups on ${inProject} and series_id = visible.id and width_seconds = ${inSeconds(DAY)}) as a,
      (select count(*) as "operationalSignals",
              count(*) filter (where severity in ('critical', 'high')) as "urgentSignals"
       from operational_signals where ${inProject}) as b,
      (select count(*) as traces, count(*) filter (where error_count > 0) as "failedTraces"
       from traces where ${inProject}) as c,
      (select count(*) as records, coalesce(sum(signal_count), 0) as "sealedSignals"
       from records where ${visibleRecords(context)}) as d`);
  return Object.fromEntries(
    Object.entries(onlyRow(rows)).map(([name, count]) => [name, Number(count)]),
  ) as Overview;
}
