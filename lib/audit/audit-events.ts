import { and, eq, inArray, isNull } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { auditEvents, logEntries } from "@/db/schema";
import type { AuditFinding } from "@/lib/log/schemas";
import type { StoredEntry } from "@/lib/log/walk-log";
import { EVENT_KINDS, hashEvent, type EventRow } from "./event-rows";

export const ITS_ENTRY = and(
  eq(logEntries.projectId, auditEvents.projectId),
  inArray(logEntries.kind, Object.values(EVENT_KINDS)),
  eq(logEntries.hash, auditEvents.hash),
);

const nameOf = ({ id, action }: EventRow): string => `Audit event ${id} (${action})`;

export async function auditLoggedEvents(
  db: Queryable,
  entries: StoredEntry[],
  { projectId }: { projectId: number },
): Promise<AuditFinding[]> {
  const hashes = entries.map(({ hash }) => hash);
  const rows = await db
    .select()
    .from(auditEvents)
    .where(and(eq(auditEvents.projectId, projectId), inArray(auditEvents.hash, hashes)));
  const byHash = new Map(rows.map((row) => [row.hash, row]));
  return entries.flatMap(({ hash, index }): AuditFinding[] => {
    const row = byHash.get(hash);
    if (!row) {
      const detail = `The audit event at index ${index} of the log is no longer in the database.`;
      return [{ kind: "deleted", index, detail }];
    }
    return hashEvent(row) === hash
      ? []
      : [{ kind: "edited", index, detail: `${nameOf(row)} is not the event that was logged.` }];
  });
}

export async function findUnloggedEvents(db: Queryable, projectId: number): Promise<AuditFinding[]> {
  const rows = await db
    .select({ row: auditEvents })
    .from(auditEvents)
    .leftJoin(logEntries, ITS_ENTRY)
    .where(and(eq(auditEvents.projectId, projectId), isNull(logEntries.index)))
    .orderBy(auditEvents.id);
  return rows.map(({ row }) =>
    row.isPending && hashEvent(row) === row.hash
      ? { kind: "notice", detail: `${nameOf(row)} is waiting for the server to log it.` }
      : { kind: "unlogged", detail: `${nameOf(row)} is in the database, but not in the log.` },
  );
}
