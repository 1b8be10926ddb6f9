import { and, desc, eq, isNotNull, isNull, sql, type SQL } from "drizzle-orm";
import { z } from "zod";
import { publications, records } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { timestamp, withinRange } from "@/lib/core/sql";
import { identifier, toStorable } from "@/lib/formats/text";
import { Instant, RangeEnd, RangeStart } from "@/lib/formats/time";
import { storedName, storedTraceId } from "./record-columns";
import { ITS_PUBLICATION, summaryColumns, toRecordSummary, visibleRecords } from "./record-rows";
import type { RecordSummary } from "./schemas";

const name = z.string().transform(storedName).optional();

export const RecordQuery = pageQuery(z.tuple([Instant, identifier(100)])).extend({
  q: z
    .string()
    .optional()
    .describe("Words that must all occur in a record's hash, ids or model, or the start of its content."),
  model: name,
  provider: name,
  runId: name,
  traceId: z.string().transform(storedTraceId).optional(),
  published: z.enum(["true", "false"]).optional(),
  from: RangeStart.optional(),
  to: RangeEnd.optional(),
});

function selectSummaries({ db }: ProjectContext) {
  return db.select(summaryColumns).from(records).leftJoin(publications, ITS_PUBLICATION);
}

/** Most recently attested first. */
export async function listRecords(context: ProjectContext, input: unknown): Promise<Page<RecordSummary>> {
  authorise(context, "read");
  const { q = "", published, limit, cursor, ...filters } = parseInput(RecordQuery, input);
  const { certificateHash, attestedAt } = records;
  const words = toStorable(q, 500).toLowerCase().split(/\s+/).filter(Boolean);
  const rows = await selectSummaries(context)
    .where(
      and(
        visibleRecords(context),
        ...words.map((word) => sql`strpos(${records.searchText}, ${word}) > 0`),
        ...(["model", "provider", "runId", "traceId"] as const).map((column) => {
          const value = filters[column];
          return value === undefined ? undefined : eq(records[column], value);
        }),
        published && (published === "true" ? isNotNull : isNull)(publications.mode),
        withinRange(attestedAt, filters),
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

export const LedgerQuery = z.object({
  limit: z.coerce.number().int().min(1).max(200).default(50),
  offset: z.coerce.number().int().min(0).default(0),
});

/** The same rows, paged as the format's own node pages them. */
export async function listLedger(context: ProjectContext, input: unknown): Promise<RecordSummary[]> {
  authorise(context, "read");
  const { limit, offset } = parseInput(LedgerQuery, input);
  const rows = await selectSummaries(context)
    .where(visibleRecords(context))
    .orderBy(desc(records.attestedAt), desc(records.certificateHash))
    .limit(limit)
    .offset(offset);
  return rows.map(toRecordSummary);
}

const MOST_RUN_STEPS = 1000;

/** From the first step on. */
export async function listRunSteps(context: ProjectContext, runId: string): Promise<RecordSummary[]> {
  authorise(context, "read");
  const rows = await selectSummaries(context)
    .where(and(visibleRecords(context), eq(records.runId, runId)))
    .orderBy(records.stepIndex, records.attestedAt)
    .limit(MOST_RUN_STEPS);
  return rows.map(toRecordSummary);
}

/** In the order of their run, and otherwise of their signing. */
export async function listTraceRecords(
  context: ProjectContext,
  traceId: string,
  limit: number,
): Promise<RecordSummary[]> {
  authorise(context, "read");
  const rows = await selectSummaries(context)
    .where(and(visibleRecords(context), eq(records.traceId, traceId)))
    .orderBy(records.runId, records.stepIndex, records.attestedAt)
    .limit(limit);
  return rows.map(toRecordSummary);
}

/** Most recently attested first. */
export async function listRecordsWhere(
  context: ProjectContext,
  condition: SQL,
  limit: number,
): Promise<RecordSummary[]> {
  authorise(context, "read");
  const rows = await selectSummaries(context)
    .where(and(visibleRecords(context), condition))
    .orderBy(desc(records.attestedAt))
    .limit(limit);
  return rows.map(toRecordSummary);
}

/** For the list's filter. */
export async function listRecordModels(context: ProjectContext): Promise<string[]> {
  authorise(context, "read");
  // Each step goes down the index to the next name, where `distinct` would read every record.
  const next = (condition: SQL): SQL =>
    sql`select model from records where ${visibleRecords(context)} and ${condition} order by model limit 1`;
  const rows = await context.db.execute<{ model: string }>(sql`
    with recursive names (name) as (
      (${next(sql`true`)})
      union all
      select model from names, lateral (${next(sql`model > name`)}) as following
    )
    select name as model from names limit 200`);
  return rows.map(({ model }) => model);
}
