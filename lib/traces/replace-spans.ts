// Assembled spans can change when more of their pieces arrive, which a summary made by adding cannot follow.
import { and, eq, isNull, max, sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import { spans, traces } from "@/db/schema";
import { insertSpans, keyOf } from "./insert-spans";
import { groupKey, type Group } from "./piece-rows";
import { toSpanRows, type SpanRow } from "./span-rows";
import { parseSpanTexts, selectSpanTexts } from "./trace-rows";
import { NO_RANK, updateSummaries } from "./update-summaries";

interface Traces {
  projectId: number;
  traceIds: string[];
}

interface Groups {
  projectId: number;
  groups: Group[];
}

type StoredSpan = typeof spans.$inferSelect;

const EMPTY_SUMMARY = {
  ...{
    nameRank: NO_RANK,
    startNs: null,
    endNs: null,
    services: {},
    models: {},
    modelUsage: {},
    isTimeEstimated: false,
    hasSteps: false,
  },
  ...{ spanCount: 0, errorCount: 0, modelSpanCount: 0, llmCalls: 0, inputTokens: 0, outputTokens: 0 },
  ...{ requestRank: null, method: null, path: null, statusCode: null },
};

function within(
  table: { projectId: PgColumn; traceId: PgColumn },
  { projectId, traceIds }: Traces,
): SQL | undefined {
  return and(eq(table.projectId, projectId), sql`${table.traceId} = any(${arrayParam(traceIds, "text")})`);
}

const traceIdsOf = (items: { traceId: string }[]): string[] => [
  ...new Set(items.map(({ traceId }) => traceId)),
];

/** Holds the traces until the transaction ends, with an empty summary for any that is new. Gives their sizes. */
export async function lockTraces(
  tx: Transaction,
  { projectId, traceIds }: Traces,
): Promise<Map<string, number>> {
  const rows = await tx.execute<{ trace_id: string; span_count: number }>(sql`
    insert into traces (project_id, trace_id, name, service, name_rank, listed_ns, span_count, error_count, model_span_count)
    select ${projectId}::int, trace_id, '', '', ${NO_RANK}, ${BigInt(Date.now()) * 1_000_000n}::bigint, 0, 0, 0
    from unnest(${arrayParam(traceIds, "text")}) as trace_id order by trace_id
    on conflict (project_id, trace_id) do update set span_count = traces.span_count
    returning trace_id, span_count`);
  return new Map(rows.map((row) => [row.trace_id, row.span_count]));
}

/** Such as an Ereo trace that has only been announced. */
export async function removeEmptyTraces(tx: Transaction, locked: Traces): Promise<void> {
  await tx.delete(traces).where(and(within(traces, locked), eq(traces.spanCount, 0)));
}

/** When the last span that was not assembled ends, for each trace that has one. */
export async function readEndsOfOthers(tx: Transaction, wanted: Traces): Promise<Map<string, bigint>> {
  if (wanted.traceIds.length === 0) return new Map();
  const rows = await tx
    .select({ traceId: spans.traceId, endNs: max(spans.endNs) })
    .from(spans)
    .where(and(within(spans, wanted), isNull(spans.groupKey)))
    .groupBy(spans.traceId);
  return new Map(rows.flatMap(({ traceId, endNs }) => (endNs ? [[traceId, endNs]] : [])));
}

async function readAssembled(tx: Transaction, { projectId, groups }: Groups): Promise<StoredSpan[]> {
  const keys = arrayParam(groups.map(groupKey), "text");
  const isInGroups = sql`${spans.traceId} || ' ' || ${spans.groupKey} in (select unnest(${keys})) is true`;
  return tx
    .select()
    .from(spans)
    .where(and(within(spans, { projectId, traceIds: traceIdsOf(groups) }), isInGroups));
}

/** The traces in which losing these spans changes more than counts, so that their summaries must be made anew. */
async function findStale(
  tx: Transaction,
  projectId: number,
  lost: StoredSpan[],
  rows: SpanRow[],
): Promise<Set<string>> {
  const summaries = await tx
    .select()
    .from(traces)
    .where(within(traces, { projectId, traceIds: traceIdsOf(lost) }));
  const ranks = new Map(
    summaries.map(({ traceId, nameRank, requestRank }) => [traceId, [nameRank, requestRank]]),
  );
  const extent = ({ traceId, startNs, endNs }: StoredSpan | SpanRow, service: string): string =>
    [traceId, startNs, endNs, service].join();
  const extents = new Set(rows.map((row) => extent(row, row.origin.service)));
  const isDecisive = (span: StoredSpan): boolean =>
    span.isModelCall ||
    !extents.has(extent(span, span.service)) ||
    ranks.get(span.traceId)?.some((rank) => rank?.endsWith(span.spanId)) === true;
  return new Set(traceIdsOf(lost.filter(isDecisive)));
}

async function removeSpans(tx: Transaction, projectId: number, removed: StoredSpan[]): Promise<void> {
  const { rows } = unnestRows(removed, {
    trace_id: ["text", (span) => span.traceId],
    is_error: ["boolean", (span) => span.isError],
  });
  await tx.execute(sql`
    update traces set span_count = span_count - lost.spans, error_count = error_count - lost.errors
    from (select trace_id, count(*) as spans, count(*) filter (where is_error) as errors from ${rows} group by trace_id) as lost
    where project_id = ${projectId} and traces.trace_id = lost.trace_id`);
  const isRemoved = sql`${spans.traceId} || ' ' || ${spans.spanId} in (select unnest(${arrayParam(removed.map(keyOf), "text")})) is true`;
  await tx.delete(spans).where(and(within(spans, { projectId, traceIds: traceIdsOf(removed) }), isRemoved));
}

/** Empties the summaries. Gives the spans that are stored, to be counted again. */
async function startAfresh(tx: Transaction, stale: Traces): Promise<SpanRow[]> {
  if (stale.traceIds.length === 0) return [];
  await tx.update(traces).set(EMPTY_SUMMARY).where(within(traces, stale));
  const remaining = await selectSpanTexts(tx, within(spans, stale));
  return toSpanRows(remaining.map((texts, index) => ({ ...parseSpanTexts(texts), index })));
}

/** Makes `rows` the spans of these groups, whose traces are locked. Gives those whose id another span has. */
export async function replaceAssembledSpans(
  tx: Transaction,
  scope: Groups,
  rows: SpanRow[],
): Promise<SpanRow[]> {
  const { projectId } = scope;
  const stored = await readAssembled(tx, scope);
  const wanted = new Map(rows.map((row) => [keyOf(row), row]));
  const isCurrent = (span: StoredSpan): boolean => {
    const row = wanted.get(keyOf(span));
    return (
      row?.text === span.spanText &&
      row.origin.key === span.originKey &&
      row.parentSpanId === span.parentSpanId &&
      row.startNs === span.startNs &&
      row.endNs === span.endNs
    );
  };
  const lost = stored.filter((span) => !isCurrent(span));
  const stale = lost.length > 0 ? await findStale(tx, projectId, lost, rows) : new Set<string>();
  // All of a stale trace's groups go in again, because a row knows more of its rank than its text does.
  const kept = new Set(stored.filter((span) => isCurrent(span) && !stale.has(span.traceId)).map(keyOf));
  if (lost.length > 0)
    await removeSpans(
      tx,
      projectId,
      stored.filter((span) => !kept.has(keyOf(span))),
    );

  const remaining = await startAfresh(tx, { projectId, traceIds: [...stale] });
  const missing = [...wanted.values()].filter((row) => !kept.has(keyOf(row)));
  const inserted = await insertSpans(tx, projectId, missing);
  await updateSummaries(tx, projectId, [...remaining, ...missing.filter((row) => inserted.has(keyOf(row)))]);
  return missing.filter((row) => !inserted.has(keyOf(row)));
}
