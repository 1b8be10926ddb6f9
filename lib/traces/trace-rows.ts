// A trace's rows, and what they mean. Nothing here authorises.
import { and, eq, sql, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { spans, traces } from "@/db/schema";
import { notFound } from "@/lib/core/errors";
import { AnyTraceId } from "@/lib/formats/traces/ids";
import type { SentSpan } from "@/lib/formats/traces/otlp-request";
import type { SpanOrigin } from "@/lib/formats/traces/otlp-span";
import { unpackSpan } from "@/lib/formats/traces/packed-span";
import { millisBetween } from "@/lib/formats/traces/span-views";
import type { TraceSummary } from "./schemas";

export interface TraceKey {
  projectId: number;
  traceId: string;
}

export type TraceRow = typeof traces.$inferSelect;

const MOST_NAMES = 50;

const namesIn = (set: object): string[] => Object.keys(set).sort().slice(0, MOST_NAMES);

export function toTraceSummary(row: TraceRow): TraceSummary {
  return {
    traceId: row.traceId,
    name: row.name,
    service: row.service,
    startedAt: new Date(Number(row.listedNs / 1_000_000n)).toISOString(),
    durationMs: millisBetween(row.startNs, row.endNs) ?? 0,
    spanCount: row.spanCount,
    errorCount: row.errorCount,
    llm: { calls: row.llmCalls, inputTokens: row.inputTokens, outputTokens: row.outputTokens },
    services: namesIn(row.services),
    models: namesIn(row.models),
    method: row.method,
    path: row.path,
    statusCode: row.statusCode,
    isTimeEstimated: row.isTimeEstimated,
    hasSteps: row.hasSteps,
  };
}

/** Takes the id as a person gave it; the row has it as it is stored. */
export async function requireTrace(db: Queryable, { projectId, traceId }: TraceKey): Promise<TraceRow> {
  const [row] = await db
    .select()
    .from(traces)
    .where(
      and(eq(traces.projectId, projectId), eq(traces.traceId, AnyTraceId.safeParse(traceId).data ?? "")),
    );
  if (!row) throw notFound("trace");
  return row;
}

export function inTrace(
  { projectId, traceId }: TraceKey,
  ...conditions: (SQL | undefined)[]
): SQL | undefined {
  return and(eq(spans.projectId, projectId), eq(spans.traceId, traceId), ...conditions);
}

/** `condition` must name the project. */
export function selectSpanTexts(db: Queryable, condition: SQL | undefined) {
  return db
    .select({
      traceId: spans.traceId,
      spanId: spans.spanId,
      parentSpanId: spans.parentSpanId,
      startNs: spans.startNs,
      endNs: spans.endNs,
      span: spans.spanText,
      // Not a join, which would lose the order of the index on spans.
      origin: sql<string>`(
        select origin_text from span_origins
        where span_origins.project_id = spans.project_id and span_origins.origin_key = spans.origin_key)`,
    })
    .from(spans)
    .where(condition);
}

export type SpanTexts = Awaited<ReturnType<typeof selectSpanTexts>>[number];

export function parseSpanTexts(texts: SpanTexts): SentSpan {
  const frame = {
    traceId: texts.traceId,
    spanId: texts.spanId,
    parentSpanId: texts.parentSpanId ?? undefined,
    startTimeUnixNano: String(texts.startNs ?? 0),
    endTimeUnixNano: String(texts.endNs ?? 0),
  };
  return { span: unpackSpan(frame, texts.span), origin: JSON.parse(texts.origin) as SpanOrigin };
}
