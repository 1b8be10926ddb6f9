import { and, eq, sql, TransactionRollbackError, type SQL } from "drizzle-orm";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import { isDuplicateKey } from "@/db/errors";
import { traces } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import { LIMITS } from "@/lib/core/limits";
import type { Problem } from "@/lib/formats/problems";
import type { ReportBuilder } from "@/lib/formats/report";
import { copySpans, insertSpans, keyOf } from "./insert-spans";
import { toSpanRows, type ReceivedSpan, type SpanRow } from "./span-rows";
import { updateSummaries } from "./update-summaries";

/** Joins each given row to the span of its id. `limit` makes it a look-up by key, however stale the statistics. */
function storedTwin(projectId: number): SQL {
  return sql`lateral (
    select span_text, parent_span_id, start_ns, end_ns from spans
    where project_id = ${projectId} and trace_id = given.trace_id and span_id = given.span_id limit 1
  ) as twin`;
}

/** Nearly always every span is new and every trace has room. If not, this stores nothing. */
async function storeIfAllFit({ db, project, limits }: ProjectContext, rows: SpanRow[]): Promise<boolean> {
  try {
    await inTransaction(db, async (tx) => {
      await copySpans(tx, project.id, rows);
      const { largestTrace } = await updateSummaries(tx, project.id, rows);
      if (largestTrace > limits.traceSpans) tx.rollback();
    });
    return true;
  } catch (error) {
    if (error instanceof TransactionRollbackError || isDuplicateKey(error)) return false;
    throw error;
  }
}

/** Commits spans with their traces' summaries. A span sent again counts once; nothing is overwritten. */
export async function storeSpans(
  context: ProjectContext,
  received: ReceivedSpan[],
  report: ReportBuilder,
): Promise<void> {
  const projectId = context.project.id;
  const sent = toSpanRows(received);
  if (await storeIfAllFit(context, sent)) return report.count({ accepted: sent.length, duplicates: 0 });

  const rows = await withinTraceLimit(context, sent, report);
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

/** Of the spans whose id was taken, those that differ from the span that took it. */
async function findConflicts(tx: Transaction, projectId: number, repeats: SpanRow[]): Promise<SpanRow[]> {
  if (repeats.length === 0) return [];
  const sent = unnestRows(repeats, {
    position: ["int", (row) => row.index],
    trace_id: ["text", (row) => row.traceId],
    span_id: ["text", (row) => row.spanId],
    sent_text: ["text", (row) => row.text],
    sent_parent: ["text", (row) => row.parentSpanId],
    sent_start: ["bigint", (row) => row.startNs],
    sent_end: ["bigint", (row) => row.endNs],
  });
  const differing = await tx.execute<{ position: number }>(sql`
    select position from ${sent.rows}, ${storedTwin(projectId)}
    where (span_text, parent_span_id, start_ns, end_ns) is distinct from (sent_text, sent_parent, sent_start, sent_end)`);
  const positions = new Set(differing.map(({ position }) => position));
  return repeats.filter(({ index }) => positions.has(index));
}
