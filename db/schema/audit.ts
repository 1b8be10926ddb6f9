import { sql } from "drizzle-orm";
import { bigint, boolean, index, pgTable, primaryKey, text, unique, uuid } from "drizzle-orm/pg-core";
import { instant } from "./columns";
import { projectId } from "./projects";

export const auditEvents = pgTable(
  "audit_events",
  {
    projectId: projectId(),
    id: bigint({ mode: "number" }).generatedByDefaultAsIdentity(),
    at: instant().notNull(),
    action: text().notNull(),
    actorKind: text().notNull(),
    actorId: text().notNull(),
    /** The person's email or the key's name at the time. */
    actorName: text().notNull(),
    subject: text().notNull(),
    detailsText: text().notNull(),
    /** Keeps anyone who holds only the log from guessing an event by its hash. */
    nonce: uuid().notNull(),
    /** Of the columns above but `id`. The event's log entry names it. */
    hash: text().notNull(),
    /** Written where the log could not be signed, and waiting for its entry. */
    isPending: boolean().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.id] }),
    unique("audit_events_hash").on(table.projectId, table.hash),
    index("audit_events_by_time").on(table.projectId, table.at, table.id),
    index("audit_events_pending")
      .on(table.projectId)
      .where(sql`is_pending`),
  ],
);
