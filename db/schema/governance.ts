import { sql } from "drizzle-orm";
import { index, integer, pgTable, primaryKey, text, unique, uuid } from "drizzle-orm/pg-core";
import { classification } from "./classification";
import { instant } from "./columns";
import { projectId } from "./projects";

/** Whatever removes data locks this row first, so that a hold cannot be placed half-way through. */
export const retention = pgTable(
  "retention",
  {
    projectId: projectId(),
    // In days. Null keeps that kind for ever.
    observations: integer(),
    operational: integer(),
    context: integer(),
    traces: integer(),
    records: integer(),
    heldSince: instant(),
    holdReason: text(),
  },
  (table) => [primaryKey({ columns: [table.projectId] })],
);

/** What stays of a record whose content is gone. It counts only with its own entry in the log. */
export const erasedRecords = pgTable(
  "erased_records",
  {
    projectId: projectId(),
    certificateHash: text().notNull(),
    executionKey: uuid().notNull(),
    /** Its place in a run. The run's id is kept only as a digest, because it may name someone. */
    runKey: uuid(),
    stepIndex: integer(),
    classification: classification().notNull(),
    /** The receipt and its signature, as JSON. */
    receiptText: text().notNull(),
    cause: text({ enum: ["request", "retention"] }).notNull(),
    erasedAt: instant().notNull(),
    /** Set while its public page, which now says that it was erased, is up. */
    publishedAt: instant(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.certificateHash] }),
    unique("erased_records_execution").on(table.projectId, table.executionKey),
    index("erased_records_by_run")
      .on(table.projectId, table.runKey)
      .where(sql`run_key is not null`),
    index("erased_records_published")
      .on(table.certificateHash)
      .where(sql`published_at is not null`),
  ],
);
