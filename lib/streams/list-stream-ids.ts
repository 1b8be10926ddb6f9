import { sql } from "drizzle-orm";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { visibleSeries } from "./stream-rows";

const MOST_OFFERED = 500;

/** To offer in a field or a menu. */
export async function listStreamIds(context: ProjectContext): Promise<string[]> {
  authorise(context, "read");
  const rows = await context.db.execute<{ stream_id: string }>(sql`
    select distinct stream_id from (${visibleSeries(context)}) as visible
    where exists (select from rollups where project_id = ${context.project.id} and series_id = visible.id)
    order by stream_id limit ${MOST_OFFERED}`);
  return rows.map((row) => row.stream_id);
}
