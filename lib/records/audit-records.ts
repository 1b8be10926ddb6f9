import { and, eq, inArray, isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { logEntries, publications, records } from "@/db/schema";
import type { Verification } from "@/lib/formats/verification/result";
import { examineRecord, verifyRecord, type VerifyOptions } from "@/lib/formats/verification/verify";
import type { AuditFinding } from "@/lib/log/schemas";
import type { StoredEntry } from "@/lib/log/walk-log";
import { deriveColumns, type DerivedColumns } from "./record-columns";
import { ITS_PUBLICATION, packageText, saltOf, type RecordRow } from "./record-rows";

export const NOT_AS_LOGGED = "Its stored text is not the text that was logged.";

type Fault = Pick<AuditFinding, "kind" | "detail">;
const edited = (detail: string): Fault => ({ kind: "edited", detail });

/** Whether a check failed for any other reason than a key that is no longer trusted. */
function isDamaged({ checks, verdict }: Verification): boolean {
  const distrust = ["ATTESTATION_KEY_REVOKED", "ATTESTATION_KEY_NOT_FOUND"];
  return (
    verdict === "unsupported" ||
    checks.some(({ status, code = "" }) => status === "fail" && !distrust.includes(code))
  );
}

function auditRecord(row: RecordRow, entry: StoredEntry, options: VerifyOptions): Fault | undefined {
  const { verification, record } = examineRecord(packageText(row), options);
  if (!record || isDamaged(verification)) return edited(verification.summary);
  if (saltOf(row) !== entry.salt) return edited(NOT_AS_LOGGED);

  const derived = deriveColumns(record);
  const changed = (Object.keys(derived) as (keyof DerivedColumns)[]).filter(
    (name) => derived[name] !== row[name],
  );
  if (changed.length > 0) return edited(`It is listed with another ${changed.join(", ")} than it has.`);
  return verification.verdict === "verified" ? undefined : { kind: "notice", detail: verification.summary };
}

function auditCopy(copyText: string, certificateHash: string, options: VerifyOptions): Fault | undefined {
  const copy = verifyRecord(copyText, options);
  if (copy.redactedFrom === certificateHash) return undefined;
  return copy.verdict === "failed" && !isDamaged(copy)
    ? { kind: "notice", detail: `Its published copy should be published again. ${copy.summary}` }
    : edited("Its published, redacted copy is not one that this server made of it.");
}

export async function auditRecords(
  db: Queryable,
  entries: StoredEntry[],
  { projectId, ...options }: VerifyOptions & { projectId: number },
): Promise<AuditFinding[]> {
  const rows = await db
    .select({ row: records, copyText: publications.copyText })
    .from(records)
    .leftJoin(publications, ITS_PUBLICATION)
    .where(
      and(
        eq(records.projectId, projectId),
        inArray(
          records.certificateHash,
          entries.map(({ hash }) => hash),
        ),
      ),
    );
  const byHash = new Map(rows.map((found) => [found.row.certificateHash, found]));

  return entries.flatMap((entry) => {
    const { row, copyText } = byHash.get(entry.hash) ?? {};
    const fault: Fault | undefined = row
      ? (auditRecord(row, entry, options) ??
        (copyText ? auditCopy(copyText, entry.hash, options) : undefined))
      : { kind: "deleted", detail: "It is in the log, but no longer in the database." };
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
