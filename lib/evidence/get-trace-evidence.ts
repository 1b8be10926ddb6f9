import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { listTraceRecords } from "@/lib/records/list-records";
import type { RecordSummary } from "@/lib/records/schemas";
import { findModelCalls } from "@/lib/traces/model-calls";
import { requireTrace } from "@/lib/traces/trace-rows";
import { findErasedCalls } from "./erased-steps";
import { listTraceSignals, type LinkedSignal } from "./signal-links";

const MOST_RECORDS = 500;

export interface TraceEvidence {
  records: RecordSummary[];
  signals: { items: LinkedSignal[]; hasMore: boolean };
  /** The hashes of the records that were made from its calls, and then erased. */
  erased: string[];
  /** Model calls that no record names, or has named. */
  uncertified: number;
  /** Why automatic certification gave up on the trace. */
  fault: string | null;
}

/** What a trace's page shows beside its spans. */
export async function getTraceEvidence(context: ProjectContext, traceId: string): Promise<TraceEvidence> {
  authorise(context, "read");
  const trace = await requireTrace(context.db, { projectId: context.project.id, traceId });
  const [records, signals, calls, erasedRecordOf] = await Promise.all([
    listTraceRecords(context, trace.traceId, MOST_RECORDS),
    listTraceSignals(context, traceId),
    trace.llmCalls > 0 ? findModelCalls(context.db, trace) : [],
    findErasedCalls(context, trace.traceId),
  ]);
  const named = new Set(records.map(({ spanId }) => spanId));
  const isDone =
    trace.certifiedAsOf?.getTime() === trace.lastReceivedAt.getTime() && trace.certifyFault === null;
  return {
    records,
    signals,
    erased: calls.flatMap((id) => erasedRecordOf(id) ?? []),
    uncertified: isDone ? 0 : calls.filter((id) => !named.has(id) && !erasedRecordOf(id)).length,
    fault: trace.certifyFault,
  };
}
