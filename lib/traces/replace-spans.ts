// Assembled spans can change when more of their pieces arrive, which a summary made by adding cannot follow.
import { and, eq, max, sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { arrayParam, type Transaction } from "@/db/client";
import { spans, traces } from "@/db/schema";
import { toSpanRows, type SpanRow } from "./span-rows";
import { insertSpans, keyOf } from "./store-spans";
import { parseSpanTexts, selectSpanTexts } from "./trace-rows";
import { NO_RANK, updateSummaries } from "./update-summaries";

interface Traces {
  projectId: number;
  traceIds: string[];
}

function within(
  table: { projectId: PgColumn; traceId: PgColumn },
  { projectId, traceIds }: Traces,
): SQL | undefined {
  return and(eq(table.projectId, projectId), sql`${table.traceId} = any(${arrayParam(traceIds, "text")})`);
}

/** Holds the traces until the transaction ends, with an empty summary for any that is new. Gives their sizes. */
export async function lockTraces(
  tx: Transaction,
  projectId: number,
  traceIds: string[],
): Promise<Map<string, number>> {
  const rows = await tx.execute<{ trace_id: string; span_count: number }>(sql`
    insert into traces (project_id, trace_id, name, service, name_rank, listed_ns, span_count, error_count, model_span_count)
    select ${projectId}::int, trace_id, '', '', ${NO_RANK}, ${BigInt(Date.now()) * 1_000_000n}::bigint, 0, 0, 0
    from unnest(${arrayParam(traceIds, "text")}) as trace_id order by trace_id
    on conflict (project_id, trace_id) do update set span_count = traces.span_count
    returning trace_id, span_count`);
  return new Map(rows.map((row) => [row.trace_id, row.span_count]));
}

/** When the last span that was not assembled ends, for each trace that has one. */
export async function readEndsOfOthers(tx: Transaction, wanted: Traces): Promise<Map<string, bigint>> {
  const rows = await tx
    .select({ traceId: spans.traceId, endNs: max(spans.endNs) })
    .from(spans)
    .where(and(within(spans, wanted), eq(spans.isAssembled, false)))
    .groupBy(spans.traceId);
  return new Map(rows.flatMap(({ traceId, endNs }) => (endNs ? [[traceId, endNs]] : [])));
}

/** Removes the assembled spans and empties the summaries. Gives the spans that remain, to be counted again. */
async function startAfresh(tx: Transaction, stale: Traces): Promise<SpanRow[]> {
  if (stale.traceIds.length === 0) return [];
  await tx.delete(spans).where(and(within(spans, stale), eq(spans.isAssembled, true)));
  await tx
    .update(traces)
    .set({
      nameRank: NO_RANK,
      startNs: null,
      endNs: null,
      spanCount: 0,
      errorCount: 0,
      modelSpanCount: 0,
      llmCalls: 0,
      inputTokens: 0,
      outputTokens: 0,
      requestRank: null,
      method: null,
      path: null,
      statusCode: null,
      services: {},
      models: {},
      isTimeEstimated: false,
      hasSteps: false,
    })
    .where(within(traces, stale));
  const remaining = await selectSpanTexts(tx, within(spans, stale));
  return toSpanRows(remaining.map((texts, index) => ({ ...parseSpanTexts(texts), index })));
}

/** Makes `rows` the assembled spans of traces that are locked. Gives those whose id a span of another format has. */
export async function replaceAssembledSpans(
  tx: Transaction,
  locked: Traces,
  rows: SpanRow[],
): Promise<SpanRow[]> {
  const { projectId } = locked;
  const { traceId, spanId, spanText, originKey } = spans;
  const stored = await tx
    .select({ traceId, spanId, spanText, originKey })
    .from(spans)
    .where(and(within(spans, locked), eq(spans.isAssembled, true)));
  const wanted = new Map(rows.map((row) => [keyOf(row), row]));
  const changed = stored.filter((span) => {
    const row = wanted.get(keyOf(span));
    return row?.text !== span.spanText || row.origin.key !== span.originKey;
  });
  const stale = new Set(changed.map((span) => span.traceId));
  const kept = new Set(stored.filter((span) => !stale.has(span.traceId)).map(keyOf));

  const remaining = await startAfresh(tx, { projectId, traceIds: [...stale] });
  const missing = [...wanted.values()].filter((row) => !kept.has(keyOf(row)));
  const inserted = await insertSpans(tx, { projectId, isAssembled: true }, missing);
  await updateSummaries(tx, projectId, [...remaining, ...missing.filter((row) => inserted.has(keyOf(row)))]);
  // Such as an Ereo trace that has only been announced.
  await tx.delete(traces).where(and(within(traces, locked), eq(traces.spanCount, 0)));
  return missing.filter((row) => !inserted.has(keyOf(row)));
}
