import { sql, type SQL } from "drizzle-orm";
import { arrayParam, type Queryable } from "@/db/client";
import type { TraceKey } from "./trace-rows";

/**
 * One call is often reported by several nested spans, and only the innermost counts. This defines `reports`
 * and their `ancestors`; a report that is not among the ancestors is a call.
 */
export function withModelReports(projectId: number, traceIds: string[]): SQL {
  return sql`
    with recursive reports as (
      select trace_id, span_id, parent_span_id, start_ns, model, input_tokens, output_tokens from spans
      where project_id = ${projectId} and trace_id = any(${arrayParam(traceIds, "text")}) and is_model_call
    ), ancestors as (
      select trace_id, parent_span_id as span_id from reports where parent_span_id <> span_id
      union
      select trace_id, (
        select parent_span_id from spans
        where project_id = ${projectId} and trace_id = ancestors.trace_id and span_id = ancestors.span_id
      ) from ancestors where span_id is not null
    )`;
}

/** The span ids of a trace's model calls, in order of their start. */
export async function findModelCalls(db: Queryable, { projectId, traceId }: TraceKey): Promise<string[]> {
  const rows = await db.execute<{ span_id: string }>(sql`
    ${withModelReports(projectId, [traceId])}
    select span_id from reports left join ancestors using (trace_id, span_id)
    where ancestors.span_id is null order by start_ns, span_id`);
  return rows.map((row) => row.span_id);
}
