// The ways between a signal and the records and traces that it belongs to.
import { and, eq, inArray, sql } from "drizzle-orm";
import { arrayParam } from "@/db/client";
import { contextSignals, records, sealedSignals, signalTraces, traces } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import {
  asContextSignals,
  identifySealed,
  referenceKey,
  SignalReference,
  type StoredSignal,
} from "@/lib/formats/evidence/signals";
import { listRecordsWhere } from "@/lib/records/list-records";
import type { RecordSummary } from "@/lib/records/schemas";
import { findStoredSignal, getStoredSignal } from "@/lib/signals/get-stored-signal";
import type { TraceSummary } from "@/lib/traces/schemas";
import { requireTrace, toTraceSummary } from "@/lib/traces/trace-rows";

export const MOST_LINKS = 100;

export type LinkedSignal = StoredSignal & { reference: SignalReference; spanId?: string };

export interface SignalUses {
  records: RecordSummary[];
  traces: TraceSummary[];
}

/** The latest records that seal the signal, and the traces that it was sent with. */
export async function getSignalUses(context: ProjectContext, input: unknown): Promise<SignalUses> {
  authorise(context, "read");
  const reference = parseInput(SignalReference, input);
  const projectId = context.project.id;
  const stored = await getStoredSignal(context, reference);
  const keys =
    stored.kind === "context" ? await contentKeysOf(context, reference.id) : [referenceKey(reference)];
  const sealing = context.db
    .select({ hash: sealedSignals.certificateHash })
    .from(sealedSignals)
    .where(
      and(
        eq(sealedSignals.projectId, projectId),
        sql`${sealedSignals.signalKey} = any(${arrayParam(keys, "uuid")})`,
      ),
    );
  const linked = await context.db
    .select({ trace: traces })
    .from(signalTraces)
    .innerJoin(
      traces,
      and(eq(traces.projectId, signalTraces.projectId), eq(traces.traceId, signalTraces.traceId)),
    )
    .where(and(eq(signalTraces.projectId, projectId), eq(signalTraces.signalKey, referenceKey(reference))))
    .limit(MOST_LINKS);
  return {
    records: await listRecordsWhere(context, inArray(records.certificateHash, sealing), MOST_LINKS),
    traces: linked.map(({ trace }) => toTraceSummary(trace)),
  };
}

async function contentKeysOf({ db, project }: ProjectContext, collectionId: string): Promise<string[]> {
  const rows = await db
    .select({ key: contextSignals.contentKey })
    .from(contextSignals)
    .where(and(eq(contextSignals.projectId, project.id), eq(contextSignals.collectionId, collectionId)));
  return rows.map(({ key }) => key);
}

const timeOf = (signal: StoredSignal): number => Date.parse(asContextSignals(signal)[0]?.timestamp ?? "");

/** The signals that were sent with this trace's `traceparent` and that the caller may see, oldest first. */
export async function listTraceSignals(
  context: ProjectContext,
  traceId: string,
  limit = MOST_LINKS,
): Promise<{ items: LinkedSignal[]; hasMore: boolean }> {
  authorise(context, "read");
  const trace = await requireTrace(context.db, { projectId: context.project.id, traceId });
  const links = await context.db
    .select()
    .from(signalTraces)
    .where(and(eq(signalTraces.projectId, trace.projectId), eq(signalTraces.traceId, trace.traceId)))
    .orderBy(signalTraces.signalKey)
    .limit(limit + 1);
  const items: LinkedSignal[] = [];
  for (const { referenceText, spanId } of links.slice(0, limit)) {
    const reference = JSON.parse(referenceText) as SignalReference;
    const stored = await findStoredSignal(context, reference);
    if (stored) items.push({ ...stored, reference, spanId });
  }
  return { items: items.sort((a, b) => timeOf(a) - timeOf(b)), hasMore: links.length > limit };
}

async function findCollection(
  { db, project }: ProjectContext,
  contentKey: string,
): Promise<SignalReference | undefined> {
  const [row] = await db
    .select({ id: contextSignals.collectionId })
    .from(contextSignals)
    .where(and(eq(contextSignals.projectId, project.id), eq(contextSignals.contentKey, contentKey)))
    .limit(1);
  return row && { kind: "context", id: row.id };
}

/** For each sealed signal, in order, the stored one that it names, if there is one that the caller may see. */
export async function findSealedOriginals(
  context: ProjectContext,
  sealed: unknown[],
): Promise<(LinkedSignal | null)[]> {
  authorise(context, "read");
  const originals: (LinkedSignal | null)[] = [];
  for (const { key, reference: named } of sealed.map(identifySealed)) {
    const reference = named ?? (await findCollection(context, key));
    const stored = reference && (await findStoredSignal(context, reference));
    originals.push(stored ? { ...stored, reference } : null);
  }
  return originals;
}
