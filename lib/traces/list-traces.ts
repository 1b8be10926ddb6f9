import { and, desc, sql } from "drizzle-orm";
import { z } from "zod";
import { traces } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { BigintText, pageQuery, toPage, type Page } from "@/lib/core/paging";
import { identifier } from "@/lib/formats/text";
import { TraceFilters, type TraceSummary } from "./schemas";
import { matching } from "./trace-filters";
import { toTraceSummary } from "./trace-rows";

export const TraceQuery = pageQuery(z.tuple([BigintText, identifier(200)])).extend(TraceFilters.shape);

/** Latest start first. */
export async function listTraces(context: ProjectContext, input: unknown): Promise<Page<TraceSummary>> {
  authorise(context, "read");
  const { limit, cursor, ...filters } = parseInput(TraceQuery, input);
  const rows = await context.db
    .select()
    .from(traces)
    .where(
      and(
        matching(context.project.id, filters),
        cursor && sql`(${traces.listedNs}, ${traces.traceId}) < (${cursor[0]}::bigint, ${cursor[1]})`,
      ),
    )
    .orderBy(desc(traces.listedNs), desc(traces.traceId))
    .limit(limit + 1);
  return toPage(rows, limit, {
    item: toTraceSummary,
    position: (row) => [String(row.listedNs), row.traceId],
  });
}
