import type { Queryable } from "@/db/client";
import { auditLoggedEvents, findUnloggedEvents } from "@/lib/audit/audit-events";
import { EVENT_KINDS } from "@/lib/audit/event-rows";
import { reviewAuditor } from "@/lib/evidence/audit-reviews";
import type { VerifyOptions } from "@/lib/formats/verification/verify";
import { auditRecords, findUnloggedRecords } from "@/lib/records/audit-records";
import type { AuditFinding } from "./schemas";
import type { StoredEntry } from "./walk-log";

/** Compares the log's entries of one kind with the rows that they stand for, in both directions. */
export interface Auditor {
  check(
    db: Queryable,
    entries: StoredEntry[],
    options: VerifyOptions & { projectId: number },
  ): Promise<AuditFinding[]>;
  findUnlogged(db: Queryable, projectId: number): Promise<AuditFinding[]>;
}

/** By the kind of entry. */
export const AUDITORS: Record<string, Auditor> = {
  record: { check: auditRecords, findUnlogged: findUnloggedRecords },
  [EVENT_KINDS.prompt]: { check: auditLoggedEvents, findUnlogged: findUnloggedEvents },
  // The rows are those of the kind above, which has looked for unlogged ones.
  [EVENT_KINDS.late]: { check: auditLoggedEvents, findUnlogged: async () => [] },
  review: reviewAuditor,
};
