import { sql } from "drizzle-orm";
import {
  boolean,
  foreignKey,
  index,
  integer,
  pgTable,
  primaryKey,
  text,
  unique,
  uuid,
} from "drizzle-orm/pg-core";
import { classification } from "./classification";
import { createdAt, instant } from "./columns";
import { projectId, uncheckedProjectId } from "./projects";
import { sampleIndex, SAMPLES } from "./samples";

export const records = pgTable(
  "records",
  {
    projectId: uncheckedProjectId(),
    certificateHash: text().notNull(),
    /** A digest of the exact executionId, which may be long or hold what `text` cannot. */
    executionKey: uuid().notNull(),
    /** When this server signed it or, for another node's record, took it in. */
    attestedAt: instant().notNull(),
    /** The highest among the observations sealed into it. */
    classification: classification().notNull(),
    /** An observation marked `pii: true` is sealed into it, unmasked. */
    hasPersonalData: boolean().notNull(),

    // For lists only: shortened, and cleaned of what `text` cannot hold.
    executionId: text().notNull(),
    provider: text().notNull(),
    model: text().notNull(),
    inputPreview: text().notNull(),
    searchText: text().notNull(),
    signalCount: integer().notNull(),
    traceId: text(),
    spanId: text(),
    runId: text(),
    stepIndex: integer(),
    prevStepHash: text(),

    /** The bundle as received. Never `jsonb`, which reorders members and refuses NUL. */
    bundleText: text().notNull(),
    /** The receipt, the verification envelope and their signatures, as JSON. */
    attestationText: text().notNull(),
    /** Hashed with those two texts to make the salt of the record's log entry. */
    nonce: uuid().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.certificateHash] }),
    unique("records_execution").on(table.projectId, table.executionKey),
    index("records_by_time").on(table.projectId, table.attestedAt, table.certificateHash),
    index("records_by_model").on(table.projectId, table.model, table.attestedAt),
    index("records_by_trace")
      .on(table.projectId, table.traceId)
      .where(sql`${table.traceId} is not null`),
    index("records_by_run")
      .on(table.projectId, table.runId, table.stepIndex)
      .where(sql`${table.runId} is not null`),
    sampleIndex("records_sample", table.projectId, SAMPLES.records),
  ],
);

export const publications = pgTable(
  "publications",
  {
    projectId: projectId(),
    certificateHash: text().notNull(),
    mode: text({ enum: ["proof", "redacted", "full"] }).notNull(),
    /** For the redacted mode: the signed copy, as a package. */
    copyText: text(),
    publishedAt: createdAt(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.certificateHash] }),
    // A public link names no project.
    index("publications_by_hash").on(table.certificateHash),
    foreignKey({
      name: "publications_record",
      columns: [table.projectId, table.certificateHash],
      foreignColumns: [records.projectId, records.certificateHash],
    }).onDelete("cascade"),
  ],
);

/** Other nodes whose receipts count in a project. */
export const trustedNodes = pgTable(
  "trusted_nodes",
  {
    projectId: projectId(),
    nodeId: text().notNull(),
    documentText: text().notNull(),
    createdAt: createdAt(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.nodeId] })],
);
