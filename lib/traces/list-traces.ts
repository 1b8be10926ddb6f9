import { and, desc, eq, gt, sql } from "drizzle-orm";
import { z } from "zod";
import { traces } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { BigintText, pageQuery, toPage, type Page } from "@/lib/core/paging";
import { identifier } from "@/lib/formats/text";
import type { TraceSummary } from "./schemas";
import { toTraceSummary } from "./trace-rows";

export const TraceQuery = pageQuery(z.tuple([BigintText, identifier(200)])).extend({
  error: z.enum(["true", "false"]).optional().describe("Only traces with, or without, a failed span."),
});

/** Latest start first. */
export async function listTraces(context: ProjectContext, input: unknown): Promise<Page<TraceSummary>> {
  authorise(context, "read");
  const { error, limit, cursor } = parseInput(TraceQuery, input);
  const rows = await context.db
    .select()
    .from(traces)
    .where(
      and(
        eq(traces.projectId, context.project.id),
        error && (error === "true" ? gt : eq)(traces.errorCount, 0),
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
