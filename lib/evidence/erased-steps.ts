// An erased record keeps its place in its run, so that the run neither forks nor looks broken.
import { and, eq, type SQL } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { erasedRecords } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { executionOfSpan, runOfTrace } from "@/lib/formats/evidence/call-record";
import { digestKey } from "@/lib/formats/hash";
import { visibleErasedRecords } from "@/lib/governance/erased-records";
import { storedName } from "@/lib/records/record-columns";

export type ErasedStep = Pick<
  typeof erasedRecords.$inferSelect,
  "certificateHash" | "executionKey" | "stepIndex"
>;

export const keyOfCall = (traceId: string, spanId: string): string =>
  digestKey(executionOfSpan(traceId, spanId));

/** In the order of the run. `among` must name the project. */
export function readErasedSteps(db: Queryable, among: SQL | undefined, runId: string): Promise<ErasedStep[]> {
  const { certificateHash, executionKey, stepIndex, runKey } = erasedRecords;
  return db
    .select({ certificateHash, executionKey, stepIndex })
    .from(erasedRecords)
    .where(and(among, eq(runKey, digestKey(storedName(runId)))))
    .orderBy(stepIndex);
}

export async function listErasedSteps(context: ProjectContext, runId: string): Promise<ErasedStep[]> {
  authorise(context, "read");
  return readErasedSteps(context.db, visibleErasedRecords(context), runId);
}

/** Gives, for a span of the trace, the hash of its record if that was erased. */
export async function findErasedCalls(
  context: ProjectContext,
  traceId: string,
): Promise<(spanId: string) => string | undefined> {
  const steps = await listErasedSteps(context, runOfTrace(traceId));
  const hashes = new Map(steps.map((step) => [step.executionKey, step.certificateHash]));
  return (spanId) => hashes.get(keyOfCall(traceId, spanId));
}
