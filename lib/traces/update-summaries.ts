// Every figure is a sum, a union, a minimum or a maximum, so a summary does not depend on the order of arrival.
import { sql, type SQL } from "drizzle-orm";
import { unnestRows, type Transaction } from "@/db/client";
import { executePrepared } from "@/db/prepared";
import { announceTraces } from "@/lib/live/channel";
import { withModelReports } from "./model-calls";
import type { SpanRow } from "./span-rows";

/** What one batch adds to one trace. */
interface Addition {
  spans: SpanRow[];
  naming: SpanRow;
  requesting: SpanRow | undefined;
  startNs: bigint | null;
  endNs: bigint | null;
}

/** Sorts after the rank of any span. */
export const NO_RANK = "~";

function groupByTrace(rows: SpanRow[]): Addition[] {
  const additions = new Map<string, Addition>();
  for (const row of rows) {
    const sum = additions.get(row.traceId) ?? {
      spans: [],
      naming: row,
      requesting: undefined,
      startNs: null,
      endNs: null,
    };
    if (sum.spans.push(row) === 1) additions.set(row.traceId, sum);
    if (row.rank < sum.naming.rank) sum.naming = row;
    if (row.request && row.rank < (sum.requesting?.rank ?? NO_RANK)) sum.requesting = row;
    if (row.startNs === null) continue;
    const end = row.endNs !== null && row.endNs > row.startNs ? row.endNs : row.startNs;
    if (sum.startNs === null || row.startNs < sum.startNs) sum.startNs = row.startNs;
    if (sum.endNs === null || end > sum.endNs) sum.endNs = end;
  }
  return [...additions.values()];
}

function nameSet(names: (string | undefined)[]): string {
  return JSON.stringify(
    Object.fromEntries([...new Set(names)].flatMap((name) => (name ? [[name, true]] : []))),
  );
}

/** The columns move together, from whichever of the stored and the new span ranks lower. */
function fromLowerRank(rank: string, columns: string[]): SQL {
  const outranks = `excluded.${rank} < coalesce(traces.${rank}, '${NO_RANK}') collate "C"`;
  const choose = (column: string): string =>
    `${column} = case when ${outranks} then excluded.${column} else traces.${column} end`;
  return sql.raw([rank, ...columns].map(choose).join(", "));
}

/** Adds spans to their traces' summaries, and tells live clients when the transaction commits. */
export async function updateSummaries(
  tx: Transaction,
  projectId: number,
  added: SpanRow[],
): Promise<{ largestTrace: number }> {
  if (added.length === 0) return { largestTrace: 0 };
  const additions = unnestRows(groupByTrace(added), {
    trace_id: ["text", ({ naming }) => naming.traceId],
    name: ["text", ({ naming }) => naming.name],
    service: ["text", ({ naming }) => naming.origin.service],
    name_rank: ["text", ({ naming }) => naming.rank],
    request_rank: ["text", ({ requesting }) => requesting?.rank ?? null],
    method: ["text", ({ requesting }) => requesting?.request?.method ?? null],
    path: ["text", ({ requesting }) => requesting?.request?.path ?? null],
    status_code: ["int", ({ requesting }) => requesting?.request?.statusCode ?? null],
    start_ns: ["bigint", ({ startNs }) => startNs],
    end_ns: ["bigint", ({ endNs }) => endNs],
    listed_ns: ["bigint", ({ startNs }) => startNs ?? BigInt(Date.now()) * 1_000_000n],
    span_count: ["int", ({ spans }) => spans.length],
    error_count: ["int", ({ spans }) => spans.filter((row) => row.isError).length],
    model_span_count: ["int", ({ spans }) => spans.filter((row) => row.isModelCall).length],
    is_time_estimated: ["boolean", ({ spans }) => spans.some((row) => row.isTimeEstimated)],
    has_steps: ["boolean", ({ spans }) => spans.some((row) => row.hasSteps)],
    services: ["jsonb", ({ spans }) => nameSet(spans.map((row) => row.origin.service))],
    models: ["jsonb", ({ spans }) => nameSet(spans.map((row) => row.model))],
  });
  const summaries = await executePrepared<{ trace_id: string; span_count: number; model_span_count: number }>(
    tx,
    sql`
    insert into traces (project_id, ${additions.columns})
    select ${projectId}::int, * from ${additions.rows} order by trace_id
    on conflict (project_id, trace_id) do update set
      ${fromLowerRank("name_rank", ["name", "service"])},
      ${fromLowerRank("request_rank", ["method", "path", "status_code"])},
      start_ns = least(traces.start_ns, excluded.start_ns),
      end_ns = greatest(traces.end_ns, excluded.end_ns),
      listed_ns = coalesce(least(traces.start_ns, excluded.start_ns), traces.listed_ns),
      span_count = traces.span_count + excluded.span_count,
      error_count = traces.error_count + excluded.error_count,
      model_span_count = traces.model_span_count + excluded.model_span_count,
      is_time_estimated = traces.is_time_estimated or excluded.is_time_estimated,
      has_steps = traces.has_steps or excluded.has_steps,
      services = traces.services || excluded.services,
      models = traces.models || excluded.models,
      last_received_at = excluded.last_received_at
    returning trace_id, span_count, model_span_count`,
  );
  await announceTraces(
    tx,
    projectId,
    summaries.map((row) => row.trace_id),
  );

  const withModelCalls = summaries.filter((row) => row.model_span_count > 0).map((row) => row.trace_id);
  if (withModelCalls.length > 0) await recountModelCalls(tx, projectId, withModelCalls);
  return { largestTrace: summaries.reduce((most, row) => Math.max(most, row.span_count), 0) };
}

/** Any new span can link two reports of one call, so this reads the stored trace, under the summary's row lock. */
async function recountModelCalls(tx: Transaction, projectId: number, traceIds: string[]): Promise<void> {
  await tx.execute(sql`
    ${withModelReports(projectId, traceIds)}, by_model as (
      select trace_id, coalesce(model, '') as model,
             count(*) filter (where ancestors.span_id is null) as calls,
             coalesce(sum(input_tokens) filter (where ancestors.span_id is null), 0) as input_tokens,
             coalesce(sum(output_tokens) filter (where ancestors.span_id is null), 0) as output_tokens
      from reports left join ancestors using (trace_id, span_id) group by 1, 2
    ), totals as (
      select trace_id, sum(calls) as calls, sum(input_tokens) as input_tokens, sum(output_tokens) as output_tokens,
             jsonb_object_agg(model, array[calls, input_tokens, output_tokens]) filter (where calls > 0) as usage
      from by_model group by trace_id
    )
    update traces set llm_calls = totals.calls, input_tokens = totals.input_tokens, output_tokens = totals.output_tokens,
                      model_usage = coalesce(totals.usage, '{}')
    from totals where traces.project_id = ${projectId} and traces.trace_id = totals.trace_id`);
}
