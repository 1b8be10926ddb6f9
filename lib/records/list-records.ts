import { and, desc, eq, sql } from "drizzle-orm";
import { z } from "zod";
import { records } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { timestamp } from "@/lib/core/sql";
import { identifier } from "@/lib/formats/text";
import { Instant } from "@/lib/formats/time";
import { TraceId } from "@/lib/formats/traces/ids";
import { summaryColumns, toRecordSummary } from "./record-rows";
import type { RecordSummary } from "./schemas";

export const RecordQuery = pageQuery(z.tuple([Instant, identifier(100)])).extend({
  traceId: TraceId.optional(),
});

/** Most recently attested first. */
export async function listRecords(context: ProjectContext, input: unknown): Promise<Page<RecordSummary>> {
  authorise(context, "read");
  const { traceId, limit, cursor } = parseInput(RecordQuery, input);
  const { certificateHash, attestedAt } = records;
  const rows = await context.db
    .select(summaryColumns)
    .from(records)
    .where(
      and(
        eq(records.projectId, context.project.id),
        traceId === undefined ? undefined : eq(records.traceId, traceId),
        cursor && sql`(${attestedAt}, ${certificateHash}) < (${timestamp(cursor[0])}, ${cursor[1]})`,
      ),
    )
    .orderBy(desc(attestedAt), desc(certificateHash))
    .limit(limit + 1);

  return toPage(rows, limit, {
    item: toRecordSummary,
    position: (row) => [row.attestedAt, row.certificateHash],
  });
}
