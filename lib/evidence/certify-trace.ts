import { and, eq, sql } from "drizzle-orm";
import { arrayParam, type Queryable } from "@/db/client";
import { erasedRecords, records, traces } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { AppError, isAppError, notFound } from "@/lib/core/errors";
import { executionOfSpan, runOfTrace, sealModelCall } from "@/lib/formats/evidence/call-record";
import type { SpanDetail } from "@/lib/formats/traces/span-views";
import { erasedAmong } from "@/lib/governance/erased-records";
import { signRecord } from "@/lib/records/attest-record";
import { storedName } from "@/lib/records/record-columns";
import { insertRecords, type NewRecord } from "@/lib/records/store-record";
import { findModelCalls } from "@/lib/traces/model-calls";
import type { TraceKey } from "@/lib/traces/trace-rows";
import { openView, readSpans } from "@/lib/traces/trace-view";
import { keyOfCall, readErasedSteps, type ErasedStep } from "./erased-steps";
import type { CertifiedTrace } from "./schemas";

/** Few enough that the log's other writers are not kept waiting. */
const CALLS_PER_COMMIT = 50;

export const isTrace = ({ projectId, traceId }: TraceKey) =>
  and(eq(traces.projectId, projectId), eq(traces.traceId, traceId));

/** Past classification, because the chain must be continued from its true end. Only hashes leave here. */
function readRun(db: Queryable, { projectId, traceId }: TraceKey) {
  const { certificateHash, executionKey, stepIndex } = records;
  return db
    .select({ certificateHash, executionKey, stepIndex })
    .from(records)
    .where(
      and(
        eq(records.projectId, projectId),
        eq(records.runId, storedName(runOfTrace(traceId))),
        sql`starts_with(${records.executionId}, ${executionOfSpan(traceId, "")})`,
      ),
    )
    .orderBy(sql`${stepIndex} nulls first`);
}

/** The erased steps are read last, so that one which is erased meanwhile is not missed. */
async function readEndOfRun(db: Queryable, trace: TraceKey): Promise<ErasedStep | undefined> {
  const kept = await readRun(db, trace);
  const inProject = eq(erasedRecords.projectId, trace.projectId);
  const erased = await readErasedSteps(db, inProject, runOfTrace(trace.traceId));
  return [...kept, ...erased].sort((a, b) => (a.stepIndex ?? -1) - (b.stepIndex ?? -1)).at(-1);
}

function signCall(
  context: ProjectContext,
  span: SpanDetail,
  previous: Pick<NewRecord, "certificateHash" | "stepIndex"> | undefined,
): NewRecord {
  const position = {
    stepIndex: (previous?.stepIndex ?? -1) + 1,
    prevStepHash: previous?.certificateHash ?? null,
  };
  try {
    return signRecord(context, JSON.stringify(sealModelCall(span, position, new Date().toISOString()))).row;
  } catch (error) {
    if (!isAppError(error)) throw error;
    throw new AppError(error.code, `The call in span ${span.spanId} cannot be certified. ${error.message}`);
  }
}

async function extendRun(context: ProjectContext, trace: TraceKey, spans: SpanDetail[]): Promise<void> {
  await inTransaction(context.db, async (tx) => {
    // Two certifiers of one trace take turns, so that its run cannot fork.
    const locked = await tx
      .select({ traceId: traces.traceId })
      .from(traces)
      .where(isTrace(trace))
      .for("no key update");
    // It was erased after its spans were read.
    if (locked.length === 0) throw notFound("trace");
    const keys = spans.map(({ spanId }) => keyOfCall(trace.traceId, spanId));
    const wanted = arrayParam(keys, "uuid");
    const taken = await tx
      .select({ key: records.executionKey })
      .from(records)
      .where(and(eq(records.projectId, trace.projectId), sql`${records.executionKey} = any(${wanted})`));
    const erased = await erasedAmong(tx, trace.projectId, keys);
    taken.push(...erased.map((key) => ({ key })));
    const last = await readEndOfRun(tx, trace);
    const rows: NewRecord[] = [];
    for (const span of spans) {
      if (!taken.some(({ key }) => key === keyOfCall(trace.traceId, span.spanId)))
        rows.push(signCall(context, span, rows.at(-1) ?? last));
    }
    await insertRecords(tx, context, rows);
  });
}

/** Turns each innermost model call into a record. A call that arrives late joins the end of the run. */
export async function certifyTrace(context: ProjectContext, traceId: string): Promise<CertifiedTrace> {
  authorise(context, "write");
  const { db, project } = context;
  const view = await openView(db, { projectId: project.id, traceId, redact: false });
  const trace = view.row;
  const done = new Set((await readRun(db, trace)).map(({ executionKey }) => executionKey));
  const waiting = (await findModelCalls(db, trace)).filter(
    (spanId) => !done.has(keyOfCall(trace.traceId, spanId)),
  );

  for (let from = 0; from < waiting.length; from += CALLS_PER_COMMIT) {
    const ids = waiting.slice(from, from + CALLS_PER_COMMIT);
    const spans = await readSpans(view, ids);
    await extendRun(
      context,
      trace,
      spans.sort((a, b) => ids.indexOf(a.spanId) - ids.indexOf(b.spanId)),
    );
  }
  await db
    .update(traces)
    .set({ certifiedAsOf: trace.lastReceivedAt, certifyFault: null })
    .where(isTrace(trace));
  return { records: (await readRun(db, trace)).map(({ certificateHash }) => certificateHash) };
}
