// A decision on one timeline: what was known, what ran, what the model said, and who signed it off.
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { signalsOf, snapshotOf } from "@/lib/formats/cer/bundle";
import type { SignOff } from "@/lib/formats/evidence/review";
import { asContextSignals, identifySealed, type SignalReference } from "@/lib/formats/evidence/signals";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { readModelDetails, type ModelDetails } from "@/lib/formats/traces/model-details";
import type { SpanOutline } from "@/lib/formats/traces/span-views";
import { layOutSpans } from "@/lib/formats/traces/waterfall";
import type { Verdict } from "@/lib/formats/verification/result";
import { examineStoredRecord } from "@/lib/records/get-record";
import { listTraceRecords } from "@/lib/records/list-records";
import type { RecordSummary } from "@/lib/records/schemas";
import { viewTrace } from "@/lib/traces/get-trace";
import { findModelCalls } from "@/lib/traces/model-calls";
import type { TraceSummary } from "@/lib/traces/schemas";
import { readOpening, readSpans, type TraceView } from "@/lib/traces/trace-view";
import { findErasedCalls } from "./erased-steps";
import { listReviews } from "./reviews";
import { findSealedOriginals, listTraceSignals, MOST_LINKS } from "./signal-links";

/** `at` is in milliseconds since 1970. */
export type Moment = { at: number } & (
  | { kind: "signal"; signal: unknown; reference: SignalReference | undefined; isSealed: boolean }
  | { kind: "span"; span: SpanOutline }
  | { kind: "record"; summary: RecordSummary; verdict: Verdict; snapshot: JsonObject }
  | { kind: "call"; spanId: string; call: ModelDetails }
  | { kind: "erased"; certificateHash: string }
  | { kind: "review"; review: SignOff }
);

export interface Story {
  trace: TraceSummary;
  moments: Moment[];
  /** There is more than a page can tell. */
  isAbridged: boolean;
}

const MOST_OF_A_KIND = 30;

function timeOr(text: unknown, fallback: number): number {
  const time = typeof text === "string" ? Date.parse(text) : NaN;
  return Number.isNaN(time) ? fallback : time;
}

async function signalMoments(
  context: ProjectContext,
  trace: TraceSummary,
  sealed: unknown[],
): Promise<{ moments: Moment[]; hasMore: boolean }> {
  const moments = new Map<string, Moment>();
  const add = (signal: unknown, reference: SignalReference | undefined, isSealed: boolean): void => {
    const at = timeOr(isObject(signal) && signal.timestamp, Date.parse(trace.startedAt));
    moments.set(identifySealed(signal).key, { kind: "signal", at, signal, reference, isSealed });
  };
  const sent = await listTraceSignals(context, trace.traceId);
  for (const linked of sent.items) {
    for (const signal of asContextSignals(linked).slice(0, MOST_LINKS)) add(signal, linked.reference, false);
  }
  const shown = sealed.slice(0, MOST_LINKS);
  const originals = await findSealedOriginals(context, shown);
  shown.forEach((signal, position) => add(signal, originals[position]?.reference, true));
  return { moments: [...moments.values()], hasMore: sent.hasMore || shown.length < sealed.length };
}

/** When each model call ended, with what its span says of it. */
async function readCalls(view: TraceView, fallback: number): Promise<Extract<Moment, { kind: "call" }>[]> {
  const spans = await readSpans(view, (await findModelCalls(view.db, view.row)).slice(0, MOST_OF_A_KIND));
  return spans.flatMap((span) => {
    const call = readModelDetails(span);
    const at = Number(BigInt(span.endTimeUnixNano) / 1000n) / 1000 || fallback;
    return call ? [{ kind: "call" as const, at, spanId: span.spanId, call }] : [];
  });
}

export async function getStory(context: ProjectContext, traceId: string): Promise<Story> {
  authorise(context, "read");
  const view = await viewTrace(context, traceId);
  const { trace, spans } = await readOpening(view);
  const start = Date.parse(trace.startedAt);
  const calls = await readCalls(view, start);
  const summaries = await listTraceRecords(context, trace.traceId, MOST_OF_A_KIND + 1);

  const said: Moment[] = [];
  const sealed: unknown[][] = [];
  const certified = new Set<unknown>();
  for (const summary of summaries.slice(0, MOST_OF_A_KIND)) {
    const { verification, record } = await examineStoredRecord(context, summary.certificateHash);
    // A failed record's content is not evidence of anything.
    const hashed = verification.verdict === "failed" ? {} : (record?.hashed ?? {});
    const snapshot = snapshotOf(hashed);
    const at =
      calls.find(({ spanId }) => spanId === snapshot.spanId)?.at ??
      timeOr(snapshot.timestamp, Date.parse(summary.attestedAt));
    said.push({ kind: "record", at, summary, verdict: verification.verdict, snapshot });
    for (const review of await listReviews(context, summary.certificateHash))
      said.push({ kind: "review", at: timeOr(review.signedAt, at), review });
    sealed.push(signalsOf(hashed));
    certified.add(snapshot.spanId);
  }

  const known = await signalMoments(context, trace, sealed.flat());
  const steps = layOutSpans(spans).filter(({ depth, span }) => depth <= 1 || span.isError);
  const ran = steps
    .slice(0, MOST_OF_A_KIND)
    .map(({ span, startMs }): Moment => ({ kind: "span", at: start + startMs, span }));
  const erasedRecordOf = await findErasedCalls(context, trace.traceId);
  const moments = [
    ...known.moments,
    ...ran,
    ...said,
    ...calls
      .filter(({ spanId }) => !certified.has(spanId))
      .map((call): Moment => {
        const certificateHash = erasedRecordOf(call.spanId);
        return certificateHash ? { kind: "erased", at: call.at, certificateHash } : call;
      }),
  ];
  return {
    trace,
    moments: moments.sort((a, b) => a.at - b.at),
    isAbridged:
      known.hasMore ||
      spans.length < trace.spanCount ||
      Math.max(steps.length, summaries.length, trace.llm.calls) > MOST_OF_A_KIND,
  };
}
