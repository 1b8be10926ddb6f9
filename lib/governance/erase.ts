import { and, eq, sql, type SQL } from "drizzle-orm";
import type { Queryable, Transaction } from "@/db/client";
import { observations, records, reviews, shares } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { recordAudit } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { normaliseHash } from "@/lib/formats/cer/bundle";
import { digestKey } from "@/lib/formats/hash";
import { isLive } from "@/lib/shares/share-rows";
import { requireTrace } from "@/lib/traces/trace-rows";
import { absenceOf, findErasedRecord } from "./erased-records";
import { removeObservations } from "./remove-observations";
import { removeRecords } from "./remove-records";
import { removeTraces } from "./remove-traces";
import { lockRetention } from "./retention-rows";
import { ErasureInput, ErasureTarget, type Erasure } from "./schemas";

interface Plan extends Erasure {
  /** How the audit trail, which is never erased, may name the target. */
  name: string;
  carryOut(tx: Transaction): Promise<unknown>;
}

type Planner = (db: Queryable, context: ProjectContext, id: string) => Promise<Plan>;

function recordsWhere(db: Queryable, projectId: number, condition: SQL): Promise<Erasure["records"]> {
  return db
    .select({ certificateHash: records.certificateHash, executionId: records.executionId })
    .from(records)
    .where(and(eq(records.projectId, projectId), condition))
    .orderBy(records.attestedAt);
}

/** A batch's envelope may name the subject for rows that name none. Those that remain have their own. */
async function removeFromEnvelopes(tx: Transaction, projectId: number, subject: string): Promise<void> {
  const chunks = await tx.execute<{ key: string; shared_text: string }>(sql`
    select key, shared_text from batch_chunks
    where project_id = ${projectId} and strpos(shared_text, ${`"subject":${JSON.stringify(subject)}`}) > 0`);
  for (const { key, shared_text } of chunks) {
    const { subject: named, ...rest } = JSON.parse(shared_text) as { subject?: string };
    if (named === subject)
      await tx.execute(
        sql`update batch_chunks set shared_text = ${JSON.stringify(rest)} where project_id = ${projectId} and key = ${key}`,
      );
  }
}

const PLANNERS: Record<ErasureTarget["kind"], Planner> = {
  async subject(db, { project }, subject) {
    const isTheirs = and(eq(observations.projectId, project.id), eq(observations.subject, subject));
    // By its key too, because a signal that was sealed masked does not name its subject.
    const sealsTheirs = sql`certificate_hash in (
      select certificate_hash from sealed_signals where project_id = ${project.id} and subject_key = ${digestKey(subject)}
      union
      select certificate_hash from sealed_signals where project_id = ${project.id}
        and signal_key in (select event_key from observations where ${isTheirs}))`;
    return {
      name: "",
      removed: { observations: await db.$count(observations, isTheirs) },
      records: await recordsWhere(db, project.id, sealsTheirs),
      async carryOut(tx) {
        await removeObservations(tx, project.id, sql`subject = ${subject}`);
        await removeFromEnvelopes(tx, project.id, subject);
      },
    };
  },

  async trace(db, { project }, id) {
    const { traceId, spanCount } = await requireTrace(db, { projectId: project.id, traceId: id.trim() });
    const shareLinks = await db.$count(
      shares,
      and(eq(shares.projectId, project.id), eq(shares.traceId, traceId), isLive()),
    );
    return {
      name: traceId,
      removed: { spans: spanCount, shareLinks },
      records: await recordsWhere(db, project.id, eq(records.traceId, traceId)),
      carryOut: (tx) => removeTraces(tx, project.id, [traceId]),
    };
  },

  async record(db, context, id) {
    const [projectId, hash] = [context.project.id, normaliseHash(id.trim()) ?? ""];
    const found = await recordsWhere(db, projectId, eq(records.certificateHash, hash));
    if (found.length === 0) throw absenceOf(await findErasedRecord(context, hash), "record");
    const reviewCount = await db.$count(
      reviews,
      and(eq(reviews.projectId, projectId), eq(reviews.certificateHash, hash)),
    );
    return {
      name: hash,
      removed: { records: 1, reviews: reviewCount },
      records: [],
      carryOut: (tx) => removeRecords(tx, context, [hash], "request"),
    };
  },
};

export async function previewErasure(context: ProjectContext, input: unknown): Promise<Erasure> {
  authorise(context, "administer");
  const { kind, id } = parseInput(ErasureTarget, input);
  const plan = await PLANNERS[kind](context.db, context, id);
  return { removed: plan.removed, records: plan.records };
}

export async function erase(context: ProjectContext, input: unknown): Promise<Erasure> {
  authorise(context, "administer");
  const { kind, id, reason } = parseInput(ErasureInput, input);
  return inTransaction(context.db, async (tx) => {
    if ((await lockRetention(tx, context.project.id)).hold)
      throw new AppError(
        "CONFLICT",
        "This project is under a legal hold. Nothing can be erased until it is lifted.",
      );
    const { name, carryOut, ...erasure } = await PLANNERS[kind](tx, context, id);
    await carryOut(tx);
    const details = { reason, ...erasure.removed, keptInRecords: erasure.records.length || undefined };
    await recordAudit(tx, context, { action: `erase.${kind}`, subject: name, details });
    return erasure;
  });
}
