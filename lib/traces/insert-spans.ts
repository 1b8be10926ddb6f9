// Spans go in by key order, so that overlapping batches wait for each other instead of deadlocking.
import { sql } from "drizzle-orm";
import { unnestRows, type Transaction } from "@/db/client";
import { copyRows, type Cell } from "@/db/copy";
import { executePrepared } from "@/db/prepared";
import type { SpanRow } from "./span-rows";

export const keyOf = ({ traceId, spanId }: { traceId: string; spanId: string }): string =>
  `${traceId} ${spanId}`;

const COLUMNS = {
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
} satisfies Record<string, [type: string, read: (row: SpanRow) => Cell]>;

async function insertOrigins(tx: Transaction, projectId: number, rows: SpanRow[]): Promise<void> {
  const origins = unnestRows([...new Set(rows.map(({ origin }) => origin))], {
    origin_key: ["uuid", (origin) => origin.key],
    origin_text: ["text", (origin) => origin.text],
  });
  await executePrepared(
    tx,
    sql`
    insert into span_origins (project_id, ${origins.columns})
    select ${projectId}::int, * from ${origins.rows} order by origin_key on conflict do nothing`,
  );
}

/** Passes over those whose id is taken, and gives the keys of the others. */
export async function insertSpans(tx: Transaction, projectId: number, rows: SpanRow[]): Promise<Set<string>> {
  await insertOrigins(tx, projectId, rows);
  const spans = unnestRows(rows, COLUMNS);
  const inserted = await executePrepared<{ key: string }>(
    tx,
    sql`
    insert into spans (project_id, ${spans.columns})
    select ${projectId}::int, * from ${spans.rows} order by trace_id, span_id
    on conflict do nothing returning trace_id || ' ' || span_id as key`,
  );
  return new Set(inserted.map(({ key }) => key));
}

function byKey(a: SpanRow, b: SpanRow): number {
  if (a.traceId !== b.traceId) return a.traceId < b.traceId ? -1 : 1;
  return a.spanId < b.spanId ? -1 : 1;
}

/** About twice as quick, but fails if any id is taken. */
export async function copySpans(tx: Transaction, projectId: number, rows: SpanRow[]): Promise<void> {
  await insertOrigins(tx, projectId, rows);
  await copyRows(tx, "spans", rows.toSorted(byKey), { project_id: ["int", () => projectId], ...COLUMNS });
}
