// Reads of one trace. They do not authorise: a member's role or a share link must have done so.
import { and, eq, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { spanOrigins, spans, traces } from "@/db/schema";
import { notFound } from "@/lib/core/errors";
import { SpanId, TraceId } from "@/lib/formats/traces/ids";
import type { OtlpSpan, SpanOrigin } from "@/lib/formats/traces/otlp-span";
import { millisBetween, toSpanDetail, type SpanDetail } from "@/lib/formats/traces/span-views";
import type { TraceOutline, TraceSummary } from "./schemas";

export interface TraceKey {
  projectId: number;
  traceId: string;
}

type TraceRow = typeof traces.$inferSelect;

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
  };
}

/** Takes the id as a person gave it; the row has it as it is stored. */
export async function requireTrace(db: Queryable, { projectId, traceId }: TraceKey): Promise<TraceRow> {
  const [row] = await db
    .select()
    .from(traces)
    .where(and(eq(traces.projectId, projectId), eq(traces.traceId, TraceId.safeParse(traceId).data ?? "")));
  if (!row) throw notFound("trace");
  return row;
}

function inTrace({ projectId, traceId }: TraceKey): SQL | undefined {
  return and(eq(spans.projectId, projectId), eq(spans.traceId, traceId));
}

export async function readOutline(db: Queryable, key: TraceKey): Promise<TraceOutline> {
  const trace = await requireTrace(db, key);
  const { spanId, parentSpanId, name, service, startNs, endNs, isError, isModelCall } = spans;
  const rows = await db
    .select({ spanId, parentSpanId, name, service, startNs, endNs, isError, isModelCall })
    .from(spans)
    .where(inTrace(trace));
  return {
    trace: toTraceSummary(trace),
    spans: rows.map(({ startNs, endNs, ...span }) => ({
      ...span,
      offsetMs: millisBetween(trace.startNs, startNs),
      durationMs: millisBetween(startNs, endNs),
    })),
  };
}

export function selectSpanTexts(db: Queryable, trace: TraceKey, condition: SQL | undefined) {
  return db
    .select({
      spanId: spans.spanId,
      startNs: spans.startNs,
      span: spans.spanText,
      origin: spanOrigins.originText,
    })
    .from(spans)
    .innerJoin(
      spanOrigins,
      and(eq(spanOrigins.projectId, spans.projectId), eq(spanOrigins.originKey, spans.originKey)),
    )
    .where(and(inTrace(trace), condition));
}

export function reviveSpan(texts: { span: string; origin: string }): SpanDetail {
  return toSpanDetail(JSON.parse(texts.span) as OtlpSpan, JSON.parse(texts.origin) as SpanOrigin);
}

export async function readSpan(db: Queryable, key: TraceKey, spanId: string): Promise<SpanDetail> {
  const trace = await requireTrace(db, key);
  const [texts] = await selectSpanTexts(db, trace, eq(spans.spanId, SpanId.safeParse(spanId).data ?? ""));
  if (!texts) throw notFound("span");
  return reviveSpan(texts);
}
