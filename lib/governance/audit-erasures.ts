import { and, eq, inArray } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { erasedRecords, logEntries } from "@/db/schema";
import type { AuditFinding } from "@/lib/log/schemas";
import type { StoredEntry } from "@/lib/log/walk-log";
import { entryErasureHash, ERASURE_KIND, recordErasureHash } from "./erasure-entries";

/**
 * Of the rows that an auditor found missing, reports as erased those whose erasure is in the log. An entry
 * that was forged to that end fails the audit of the log itself.
 */
export async function explainErasures(
  db: Queryable,
  projectId: number,
  entries: StoredEntry[],
  findings: AuditFinding[],
): Promise<AuditFinding[]> {
  const entryOf = ({ kind, index }: AuditFinding): StoredEntry | undefined =>
    kind === "deleted" ? entries.find((entry) => entry.index === index) : undefined;
  const missing = findings.flatMap((finding) => entryOf(finding) ?? []);
  if (missing.length === 0) return findings;

  const remains = await db
    .select()
    .from(erasedRecords)
    .where(
      and(
        eq(erasedRecords.projectId, projectId),
        inArray(
          erasedRecords.certificateHash,
          missing.map(({ hash }) => hash),
        ),
      ),
    );
  const wanted = [...remains.map(recordErasureHash), ...missing.map(entryErasureHash)];
  const logged = await db
    .select({ hash: logEntries.hash })
    .from(logEntries)
    .where(
      and(
        eq(logEntries.projectId, projectId),
        eq(logEntries.kind, ERASURE_KIND),
        inArray(logEntries.hash, wanted),
      ),
    );
  const isLogged = (wantedHash: string): boolean => logged.some(({ hash }) => hash === wantedHash);

  return findings.flatMap((finding): AuditFinding[] => {
    const entry = entryOf(finding);
    if (!entry) return [finding];
    if (entry.kind !== "record") return isLogged(entryErasureHash(entry)) ? [] : [finding];
    const row = remains.find(({ certificateHash }) => certificateHash === entry.hash);
    if (!row) return [finding];
    if (!isLogged(recordErasureHash(row)))
      return [{ ...finding, detail: "It is marked as erased, but the log holds no such erasure." }];
    const why = row.cause === "retention" ? "by the retention policy" : "on request";
    return [
      {
        ...finding,
        kind: "erased",
        detail: `Its content was erased ${why} at ${row.erasedAt.toISOString()}.`,
      },
    ];
  });
}
