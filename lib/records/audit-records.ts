import { and, eq, inArray, isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { logEntries, records } from "@/db/schema";
import { examineRecord, type VerifyOptions } from "@/lib/formats/verification/verify";
import type { AuditFinding } from "@/lib/log/schemas";
import type { StoredEntry } from "@/lib/log/walk-log";
import { deriveColumns } from "./record-columns";
import { packageText, saltOf, type RecordRow } from "./record-rows";

/** The derived columns that decide who sees a record and under what name. */
const GUARDED_COLUMNS = [
  "certificateHash",
  "executionKey",
  "executionId",
  "classification",
  "provider",
  "model",
  "traceId",
  "runId",
] as const;

export const NOT_AS_LOGGED = "Its stored text is not the text that was logged.";

function auditRecord(
  row: RecordRow | undefined,
  entry: StoredEntry,
  options: VerifyOptions,
): Pick<AuditFinding, "kind" | "detail"> | undefined {
  if (!row) return { kind: "deleted", detail: "It is in the log, but no longer in the database." };
  const { verification, record } = examineRecord(packageText(row), options);
  const isAsLogged = saltOf(row) === entry.salt;
  const isRevoked = verification.code === "ATTESTATION_KEY_REVOKED";

  if (!record || (verification.verdict === "failed" && !isAsLogged))
    return { kind: "edited", detail: verification.summary };
  if (!isAsLogged) return { kind: "edited", detail: NOT_AS_LOGGED };
  const derived = deriveColumns(record);
  const changed = GUARDED_COLUMNS.filter((name) => derived[name] !== row[name]);
  if (changed.length > 0)
    return { kind: "edited", detail: `Its listed ${changed.join(", ")} differs from the record.` };

  // The bytes are the logged ones, so what is left is a change in whom we trust.
  if (verification.verdict === "verified") return undefined;
  const isDistrusted =
    isRevoked || verification.verdict === "intact" || verification.code === "ATTESTATION_KEY_NOT_FOUND";
  return { kind: isDistrusted ? "notice" : "edited", detail: verification.summary };
}

export async function auditRecords(
  db: Queryable,
  entries: StoredEntry[],
  { projectId, ...options }: VerifyOptions & { projectId: number },
): Promise<AuditFinding[]> {
  const rows = await db
    .select()
    .from(records)
    .where(
      and(
        eq(records.projectId, projectId),
        inArray(
          records.certificateHash,
          entries.map(({ hash }) => hash),
        ),
      ),
    );
  const byHash = new Map(rows.map((row) => [row.certificateHash, row]));
  return entries.flatMap((entry) => {
    const fault = auditRecord(byHash.get(entry.hash), entry, options);
    return fault ? [{ ...fault, certificateHash: entry.hash, index: entry.index }] : [];
  });
}

export async function findUnloggedRecords(db: Queryable, projectId: number): Promise<AuditFinding[]> {
  const rows = await db
    .select({ certificateHash: records.certificateHash })
    .from(records)
    .leftJoin(
      logEntries,
      and(
        eq(logEntries.projectId, records.projectId),
        eq(logEntries.kind, "record"),
        eq(logEntries.hash, records.certificateHash),
      ),
    )
    .where(and(eq(records.projectId, projectId), isNull(logEntries.index)));
  return rows.map((row) => ({
    kind: "unlogged",
    ...row,
    detail: "It is in the database, but not in the log.",
  }));
}
