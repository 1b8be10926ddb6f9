// One trace as one reader may see it. Members, previews, share links and exports all read through this,
// so redaction is applied in one place.
import { eq, gt, sql, type SQL } from "drizzle-orm";
import { arrayParam, type Database } from "@/db/client";
import { spans } from "@/db/schema";
import { notFound } from "@/lib/core/errors";
import { stepsOf, type ReplayStep } from "@/lib/formats/traces/execution-replay";
import { SpanId } from "@/lib/formats/traces/ids";
import type { SentSpan } from "@/lib/formats/traces/otlp-request";
import { redactSpan } from "@/lib/formats/traces/redact";
import { redactLabel, redactName } from "@/lib/formats/traces/redact-name";
import {
  toSpanDetail,
  type SpanDetail,
  type SpanFlag,
  type SpanOutline,
} from "@/lib/formats/traces/span-views";
import type { Replay, TraceOutline, TraceSummary } from "./schemas";
import {
  inTrace,
  parseSpanTexts,
  requireTrace,
  selectSpanTexts,
  toTraceSummary,
  type SpanTexts,
  type TraceKey,
  type TraceRow,
} from "./trace-rows";

/** Whoever makes one has authorised the reader. */
export interface TraceView {
  db: Database;
  row: TraceRow;
  redact: boolean;
}

/** Enough to fill a screen; a page that held more would be slower the larger its trace. */
const OPENING_SPANS = 200;
const SPANS_PER_READ = 500;

export async function openView(
  db: Database,
  { redact, ...key }: TraceKey & { redact: boolean },
): Promise<TraceView> {
  return { db, row: await requireTrace(db, key), redact };
}

export function readSummary({ row, redact }: TraceView): TraceSummary {
  const summary = toTraceSummary(row);
  if (!redact) return summary;
  const {
    traceId,
    startedAt,
    durationMs,
    spanCount,
    errorCount,
    llm,
    statusCode,
    isTimeEstimated,
    hasSteps,
  } = summary;
  return {
    ...{ traceId, startedAt, durationMs, spanCount, errorCount, llm, statusCode, isTimeEstimated, hasSteps },
    name: redactName(summary.name),
    service: redactLabel(summary.service),
    services: summary.services.map(redactLabel),
    models: summary.models.map(redactLabel),
    method: null,
    path: null,
  };
}

type OutlineRow = Required<Omit<SpanOutline, "layer" | "flag" | "marks">> & {
  layer: string | null;
  flag: SpanFlag | null;
  marks: string | null;
};

async function selectOutline(view: TraceView, limit: SQL): Promise<TraceOutline> {
  const { db, row, redact } = view;
  const rows = await db.execute<OutlineRow>(sql`
    select span_id as "spanId", parent_span_id as "parentSpanId", name, service,
           (start_ns - ${row.startNs}::bigint)::float8 / 1e6 as "offsetMs", (end_ns - start_ns)::float8 / 1e6 as "durationMs",
           is_error as "isError", is_model_call as "isModelCall", layer, flag, marks
    from spans where ${inTrace(row)} ${limit}`);
  const outlines = Array.from(rows, (given): SpanOutline => {
    const { spanId, parentSpanId, offsetMs, durationMs, isError, isModelCall, layer, flag, marks } = given;
    const [name, service] = redact
      ? [redactName(given.name), redactLabel(given.service)]
      : [given.name, given.service];
    const span: SpanOutline = {
      spanId,
      parentSpanId,
      name,
      service,
      offsetMs,
      durationMs,
      isError,
      isModelCall,
    };
    if (layer) span.layer = layer;
    if (flag) span.flag = flag;
    if (marks) span.marks = marks.split(",").map(Number);
    return span;
  });
  return {
    trace: readSummary(view),
    spans: outlines,
    revision: `${row.spanCount}-${row.lastReceivedAt.getTime()}`,
  };
}

export function readOutline(view: TraceView): Promise<TraceOutline> {
  return selectOutline(view, sql``);
}

/** The earliest spans, for a page to show while the browser fetches the rest. */
export function readOpening(view: TraceView): Promise<TraceOutline> {
  return selectOutline(view, sql`order by start_ns, span_id limit ${OPENING_SPANS}`);
}

function shown({ redact }: TraceView, texts: SpanTexts): SentSpan {
  return redact ? redactSpan(parseSpanTexts(texts)) : parseSpanTexts(texts);
}

/** Those of the spans that exist, in no particular order. */
export async function readSpans(view: TraceView, spanIds: string[]): Promise<SpanDetail[]> {
  const rows = await selectSpanTexts(
    view.db,
    inTrace(view.row, sql`${spans.spanId} = any(${arrayParam(spanIds, "text")})`),
  );
  return rows.map((texts) => toSpanDetail(shown(view, texts)));
}

export async function readSpan(view: TraceView, spanId: string): Promise<SpanDetail> {
  const [texts] = await selectSpanTexts(
    view.db,
    inTrace(view.row, eq(spans.spanId, SpanId.safeParse(spanId).data ?? "")),
  );
  if (!texts) throw notFound("span");
  return toSpanDetail(shown(view, texts));
}

/** Every span, a few at a time, with no connection held between them. */
export async function* readAllSpans(view: TraceView): AsyncGenerator<SentSpan[]> {
  for (let after: string | undefined = ""; after !== undefined;) {
    const rows: SpanTexts[] = await selectSpanTexts(view.db, inTrace(view.row, gt(spans.spanId, after)))
      .orderBy(spans.spanId)
      .limit(SPANS_PER_READ);
    if (rows.length > 0) yield rows.map((texts) => shown(view, texts));
    after = rows[SPANS_PER_READ - 1]?.spanId;
  }
}

export async function readReplay(view: TraceView): Promise<Replay> {
  if (!view.row.hasSteps) return { steps: [] };
  const steps: ReplayStep[][] = [];
  for await (const batch of readAllSpans(view)) {
    steps.push(batch.flatMap((sent) => stepsOf(toSpanDetail(sent), view.row.startNs)));
  }
  return { steps: steps.flat().sort((a, b) => a.stepId - b.stepId || (a.offsetMs ?? 0) - (b.offsetMs ?? 0)) };
}
