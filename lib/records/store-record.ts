import { randomUUID } from "node:crypto";
import { and, eq, sql } from "drizzle-orm";
import { unnestRows, type Transaction } from "@/db/client";
import { isOutage } from "@/db/errors";
import { executePrepared } from "@/db/prepared";
import { records } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { unnestTable } from "@/db/unnest-table";
import type { ProjectAccess, ProjectContext } from "@/lib/core/context";
import { errorFromProblems } from "@/lib/core/errors";
import { inTurns } from "@/lib/core/turns";
import { signalsOf } from "@/lib/formats/cer/bundle";
import { identifySealed, type SealedIdentity } from "@/lib/formats/evidence/signals";
import { digestKey } from "@/lib/formats/hash";
import type { ExaminedRecord } from "@/lib/formats/verification/result";
import { refuseIfErased } from "@/lib/governance/erased-records";
import { appendEntries } from "@/lib/log/append-entries";
import type { LogOwner } from "@/lib/log/log-rows";
import { deriveColumns, type DerivedColumns } from "./record-columns";
import { saltOf, type RecordRow, type RecordTexts } from "./record-rows";

export type NewRecord = typeof records.$inferInsert &
  DerivedColumns &
  RecordTexts & { attestedAt: Date; sealed: SealedIdentity[] };

export function newRecord(
  { project }: ProjectAccess,
  record: ExaminedRecord,
  given: RecordTexts & { attestedAt: Date },
): NewRecord {
  const sealed = signalsOf(record.hashed).map(identifySealed);
  return { projectId: project.id, ...deriveColumns(record), ...given, nonce: randomUUID(), sealed };
}

/** Stores those that are new, with their log entries, and gives them. Call it last in its transaction. */
export async function insertRecords(
  tx: Transaction,
  owner: LogOwner,
  rows: NewRecord[],
): Promise<NewRecord[]> {
  if (rows.length === 0) return [];
  // In one order, so that overlapping groups wait for each other instead of deadlocking. The first of a key wins.
  const given = unnestTable(
    records,
    rows.toSorted(
      (a, b) => Number(a.executionKey > b.executionKey) - Number(a.executionKey < b.executionKey),
    ),
  );
  const inserted = await executePrepared<{ nonce: string }>(
    tx,
    sql`
    insert into records (${given.columns}) select * from ${given.rows} on conflict do nothing returning nonce`,
  );
  const nonces = new Set(inserted.map(({ nonce }) => nonce));
  const added = rows.filter(({ nonce }) => nonces.has(nonce));
  if (added.length === 0) return [];
  await refuseIfErased(tx, owner.project.id, added);

  const links = added.flatMap(({ certificateHash, sealed }) =>
    sealed.map((signal, position) => ({ certificateHash, position, ...signal })),
  );
  if (links.length > 0) {
    const given = unnestRows(links, {
      certificate_hash: ["text", ({ certificateHash }) => certificateHash],
      position: ["int", ({ position }) => position],
      signal_key: ["uuid", ({ key }) => key],
      subject_key: ["uuid", ({ subject }) => (subject === undefined ? null : digestKey(subject))],
    });
    await tx.execute(sql`
      insert into sealed_signals (project_id, ${given.columns})
      select ${owner.project.id}::int, * from ${given.rows} on conflict do nothing`);
  }
  await appendEntries(
    tx,
    owner,
    added.map((row) => ({ kind: "record", hash: row.certificateHash, salt: saltOf(row) })),
  );
  return added;
}

/** A commit takes at most about this many characters of records, each counted as no less than the second. */
const [GROUP_LENGTH, LEAST_LENGTH] = [4_000_000, 16_000];

function commitRecords(context: ProjectContext, rows: NewRecord[]): Promise<NewRecord[]> {
  return inTransaction(context.db, (tx) => insertRecords(tx, context, rows));
}

/** A project's log takes one writer at a time, so those who wait share a commit. Undefined if a group failed. */
const commitTogether = inTurns<{ context: ProjectContext; row: NewRecord }, NewRecord[] | undefined>(
  (group) =>
    commitRecords(
      group[0].context,
      group.map(({ row }) => row),
    ).catch((error: unknown) => {
      if (group.length === 1 || isOutage(error)) throw error;
      return undefined;
    }),
  ({ row }) => Math.max(row.bundleText.length, LEAST_LENGTH) / GROUP_LENGTH,
);

/** Commits the record together with its log entry. For a record that is known, gives the first copy instead. */
export async function storeRecord(
  context: ProjectContext,
  row: NewRecord,
): Promise<RecordTexts & { isNew: boolean }> {
  // After a group has failed each tries alone, so that only the record at fault is refused.
  const added =
    (await commitTogether(context.db, context.project.id, { context, row })) ??
    (await commitRecords(context, [row]));
  const isNew = added.includes(row);
  const stored = isNew ? row : await findByExecution(context, row.executionKey);
  if (stored?.certificateHash !== row.certificateHash) {
    throw errorFromProblems("EXECUTION_MUTATION_DETECTED", [
      { field: "executionId", reason: "is already certified with other content" },
    ]);
  }
  return { bundleText: stored.bundleText, attestationText: stored.attestationText, isNew };
}

/** Past classification: only for telling a writer whether what it sent is what is stored. */
export async function findByExecution(
  { db, project }: ProjectContext,
  executionKey: string,
): Promise<RecordRow | undefined> {
  const [row] = await db
    .select()
    .from(records)
    .where(and(eq(records.projectId, project.id), eq(records.executionKey, executionKey)));
  return row;
}
