// Every figure is a sum, a minimum or a maximum, so a summary does not depend on the order of arrival.
import { sql } from "drizzle-orm";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import type { SpanRow } from "./span-rows";

/** Sorts roots first, then by start. The span that sorts lowest names the trace. */
function nameRank({ parentSpanId, startNs, spanId }: SpanRow): string {
  return `${parentSpanId ? 1 : 0}${startNs ? String(startNs).padStart(19, "0") : "9".repeat(19)}${spanId}`;
}

export async function updateSummaries(tx: Transaction, projectId: number, added: SpanRow[]): Promise<void> {
  if (added.length === 0) return;
  const spans = unnestRows(added, {
    trace_id: ["text", (row) => row.traceId],
    name: ["text", (row) => row.name],
    service: ["text", (row) => row.origin.service],
    rank: ["text", nameRank],
    start_ns: ["bigint", (row) => row.startNs],
    end_ns: ["bigint", (row) => (row.startNs ? row.endNs : null)],
    is_error: ["boolean", (row) => row.isError],
    is_model_call: ["boolean", (row) => row.isModelCall],
  });
  const outranks = sql`excluded.name_rank < traces.name_rank collate "C"`;
  const summaries = await tx.execute<{ trace_id: string; model_span_count: number }>(sql`
    insert into traces (project_id, trace_id, name, service, name_rank, start_ns, end_ns, listed_ns,
                        span_count, error_count, model_span_count)
    select ${projectId}::int, trace_id,
           (array_agg(name order by rank collate "C"))[1], (array_agg(service order by rank collate "C"))[1],
           min(rank collate "C"), min(start_ns), max(greatest(start_ns, end_ns)),
           coalesce(min(start_ns), ${BigInt(Date.now()) * 1_000_000n}::bigint),
           count(*), count(*) filter (where is_error), count(*) filter (where is_model_call)
    from ${spans.rows} group by trace_id order by trace_id
    on conflict (project_id, trace_id) do update set
      name = case when ${outranks} then excluded.name else traces.name end,
      service = case when ${outranks} then excluded.service else traces.service end,
      name_rank = case when ${outranks} then excluded.name_rank else traces.name_rank end,
      start_ns = least(traces.start_ns, excluded.start_ns),
      end_ns = greatest(traces.end_ns, excluded.end_ns),
      listed_ns = coalesce(least(traces.start_ns, excluded.start_ns), traces.listed_ns),
      span_count = traces.span_count + excluded.span_count,
      error_count = traces.error_count + excluded.error_count,
      model_span_count = traces.model_span_count + excluded.model_span_count,
      last_received_at = excluded.last_received_at
    returning trace_id, model_span_count`);

  const withModelCalls = summaries.filter((row) => row.model_span_count > 0).map((row) => row.trace_id);
  if (withModelCalls.length > 0) await recountModelCalls(tx, projectId, withModelCalls);
}

/**
 * One call is often reported by several nested spans, and only the innermost counts. Any new span can
 * link two of them, so this reads the stored trace; the summary's row lock makes it see every other batch.
 */
async function recountModelCalls(tx: Transaction, projectId: number, traceIds: string[]): Promise<void> {
  await tx.execute(sql`
    with recursive reports as (
      select trace_id, span_id, parent_span_id, input_tokens, output_tokens from spans
      where project_id = ${projectId} and trace_id = any(${arrayParam(traceIds, "text")}) and is_model_call
    ), ancestors as (
      select trace_id, parent_span_id as span_id from reports
      union
      select trace_id, (
        select parent_span_id from spans
        where project_id = ${projectId} and trace_id = ancestors.trace_id and span_id = ancestors.span_id
      ) from ancestors where span_id is not null
    ), totals as (
      select trace_id,
             count(*) filter (where ancestors.span_id is null) as calls,
             coalesce(sum(input_tokens) filter (where ancestors.span_id is null), 0) as input_tokens,
             coalesce(sum(output_tokens) filter (where ancestors.span_id is null), 0) as output_tokens
      from reports left join ancestors using (trace_id, span_id) group by trace_id
    )
    update traces set llm_calls = totals.calls, input_tokens = totals.input_tokens, output_tokens = totals.output_tokens
    from totals where traces.project_id = ${projectId} and traces.trace_id = totals.trace_id`);
}
