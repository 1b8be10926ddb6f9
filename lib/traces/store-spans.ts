import { and, eq, sql, type SQL } from "drizzle-orm";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import { traces } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import { LIMITS } from "@/lib/core/limits";
import type { Problem } from "@/lib/formats/problems";
import type { ReportBuilder } from "@/lib/formats/report";
import { toSpanRows, type ReceivedSpan, type SpanRow } from "./span-rows";
import { updateSummaries } from "./update-summaries";

export const keyOf = ({ traceId, spanId }: { traceId: string; spanId: string }): string =>
  `${traceId} ${spanId}`;

/** Joins each given row to the span of its id. `limit` makes it a look-up by key, however stale the statistics. */
function storedTwin(projectId: number): SQL {
  return sql`lateral (
    select span_text from spans
    where project_id = ${projectId} and trace_id = given.trace_id and span_id = given.span_id limit 1
  ) as twin`;
}

/** Commits spans with their traces' summaries. A span sent again counts once; nothing is overwritten. */
export async function storeSpans(
  context: ProjectContext,
  received: ReceivedSpan[],
  report: ReportBuilder,
): Promise<void> {
  const projectId = context.project.id;
  const rows = await withinTraceLimit(context, toSpanRows(received), report);
  if (rows.length === 0) return;
  const firstCopies = new Map(rows.toReversed().map((row) => [keyOf(row), row]));

  const { stored, conflicts } = await inTransaction(context.db, async (tx) => {
    const newKeys = await insertSpans(tx, projectId, [...firstCopies.values()]);
    const isStored = (row: SpanRow): boolean =>
      newKeys.has(keyOf(row)) && firstCopies.get(keyOf(row)) === row;
    const stored = rows.filter(isStored);
    const conflicts = await findConflicts(
      tx,
      projectId,
      rows.filter((row) => !isStored(row)),
    );
    await updateSummaries(tx, projectId, stored);
    return { stored, conflicts };
  });

  report.count({ accepted: stored.length, duplicates: rows.length - stored.length - conflicts.length });
  for (const row of conflicts) report.reject(row, [conflictProblem(row)]);
}

export function conflictProblem({ traceId, spanId }: { traceId: string; spanId: string }): Problem {
  return {
    field: "spanId",
    reason: `${spanId} already names another span of trace ${traceId}; the first is kept`,
  };
}

export function traceLimitProblem({ limits }: ProjectContext, traceId: string): Problem {
  const limit = `the limit of ${limits.traceSpans} spans (${LIMITS.traceSpans.setting})`;
  return { field: "traceId", reason: `${traceId} has reached ${limit}` };
}

async function withinTraceLimit(
  context: ProjectContext,
  rows: SpanRow[],
  report: ReportBuilder,
): Promise<SpanRow[]> {
  const { db, project, limits } = context;
  const traceIds = arrayParam([...new Set(rows.map(({ traceId }) => traceId))], "text");
  const known = await db
    .select({ traceId: traces.traceId, spanCount: traces.spanCount })
    .from(traces)
    .where(and(eq(traces.projectId, project.id), sql`${traces.traceId} = any(${traceIds})`));
  const counts = new Map(known.map(({ traceId, spanCount }) => [traceId, spanCount]));
  const largest = known.reduce((most, { spanCount }) => Math.max(most, spanCount), 0);
  if (largest + rows.length <= limits.traceSpans) return rows;

  // A span that is sent again takes no more room.
  const sent = unnestRows(rows, {
    trace_id: ["text", (row) => row.traceId],
    span_id: ["text", (row) => row.spanId],
  });
  const stored = await db.execute<{ traceId: string; spanId: string }>(sql`
    select trace_id as "traceId", span_id as "spanId" from ${sent.rows}, ${storedTwin(project.id)}`);
  const counted = new Set(stored.map(keyOf));
  return rows.filter((row) => {
    if (counted.has(keyOf(row))) return true;
    const count = counts.get(row.traceId) ?? 0;
    if (count >= limits.traceSpans) {
      report.reject(row, [traceLimitProblem(context, row.traceId)]);
      return false;
    }
    counts.set(row.traceId, count + 1);
    counted.add(keyOf(row));
    return true;
  });
}

/** Both inserts go in key order, so that overlapping batches wait for each other instead of deadlocking. */
export async function insertSpans(tx: Transaction, projectId: number, rows: SpanRow[]): Promise<Set<string>> {
  const origins = unnestRows([...new Map(rows.map(({ origin }) => [origin.key, origin])).values()], {
    origin_key: ["uuid", (origin) => origin.key],
    origin_text: ["text", (origin) => origin.text],
  });
  await tx.execute(sql`
    insert into span_origins (project_id, ${origins.columns})
    select ${projectId}::int, * from ${origins.rows} order by origin_key on conflict do nothing`);

  const spans = unnestRows(rows, {
    trace_id: ["text", (row) => row.traceId],
    span_id: ["text", (row) => row.spanId],
    parent_span_id: ["text", (row) => row.parentSpanId],
    name: ["text", (row) => row.name],
    service: ["text", (row) => row.origin.service],
    origin_key: ["uuid", (row) => row.origin.key],
    start_ns: ["bigint", (row) => row.startNs],
    end_ns: ["bigint", (row) => row.endNs],
    is_error: ["boolean", (row) => row.isError],
    is_model_call: ["boolean", (row) => row.isModelCall],
    input_tokens: ["int", (row) => row.inputTokens],
    output_tokens: ["int", (row) => row.outputTokens],
    model: ["text", (row) => row.model ?? null],
    group_key: ["text", (row) => row.group],
    layer: ["text", (row) => row.layer],
    flag: ["text", (row) => row.flag],
    marks: ["text", (row) => row.marks],
    span_text: ["text", (row) => row.text],
  });
  const inserted = await tx.execute<{ traceId: string; spanId: string }>(sql`
    insert into spans (project_id, ${spans.columns})
    select ${projectId}::int, * from ${spans.rows} order by trace_id, span_id
    on conflict do nothing returning trace_id as "traceId", span_id as "spanId"`);
  return new Set(inserted.map(keyOf));
}

/** Of the spans whose id was taken, those that differ from the span that took it. */
async function findConflicts(tx: Transaction, projectId: number, repeats: SpanRow[]): Promise<SpanRow[]> {
  if (repeats.length === 0) return [];
  const sent = unnestRows(repeats, {
    position: ["int", (row) => row.index],
    trace_id: ["text", (row) => row.traceId],
    span_id: ["text", (row) => row.spanId],
    sent_text: ["text", (row) => row.text],
  });
  const differing = await tx.execute<{ position: number }>(sql`
    select position from ${sent.rows}, ${storedTwin(projectId)} where span_text <> sent_text`);
  const positions = new Set(differing.map(({ position }) => position));
  return repeats.filter(({ index }) => positions.has(index));
}
