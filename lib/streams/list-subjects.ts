import { sql } from "drizzle-orm";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { isStorable } from "@/lib/formats/text";
import { hasVisibleSubject } from "@/lib/governance/personal-data";
import { visibleSeries } from "./stream-rows";

const LATEST_POINTS = 20_000;
const MOST_SUBJECTS = 500;

/** To offer in a filter. Subjects have no index, so only the latest observations are looked at. */
export async function listSubjects(context: ProjectContext, streamId: string): Promise<{ items: string[] }> {
  authorise(context, "read");
  const rows = await context.db.execute<{ subject: string | null }>(sql`
    select distinct subject from (${visibleSeries(context, isStorable(streamId) ? streamId : "")}) as visible
    cross join lateral (
      select case when ${hasVisibleSubject(context)} then subject end as subject
      from observations where project_id = ${context.project.id} and series_id = visible.id
      order by observed_at desc limit ${LATEST_POINTS}
    ) as latest
    order by subject limit ${MOST_SUBJECTS}`);
  if (rows.length === 0) throw notFound("stream");
  return { items: rows.flatMap(({ subject }) => subject ?? []) };
}
