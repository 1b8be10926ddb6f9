import { index, integer, pgTable, primaryKey, text, unique, uuid } from "drizzle-orm/pg-core";
import { instant } from "./columns";
import { projectId } from "./projects";

export const records = pgTable(
  "records",
  {
    projectId: projectId(),
    certificateHash: text().notNull(),
    /** A digest of the exact executionId, which may be long or hold what `text` cannot. */
    executionKey: uuid().notNull(),
    attestedAt: instant().notNull(),

    // For lists only: shortened, and cleaned of what `text` cannot hold.
    executionId: text().notNull(),
    provider: text().notNull(),
    model: text().notNull(),
    inputPreview: text().notNull(),
    signalCount: integer().notNull(),
    traceId: text(),

    /** The bundle as received. Never `jsonb`, which reorders members and refuses NUL. */
    bundleText: text().notNull(),
    /** The receipt, the verification envelope and their signatures, as JSON. */
    attestationText: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.certificateHash] }),
    unique("records_execution").on(table.projectId, table.executionKey),
    index("records_by_time").on(table.projectId, table.attestedAt, table.certificateHash),
    index("records_by_trace").on(table.projectId, table.traceId),
  ],
);
