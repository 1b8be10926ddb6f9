import { bigint, pgTable, primaryKey, smallint, text, unique } from "drizzle-orm/pg-core";
import { projectId, uncheckedProjectId } from "./projects";

/** One row for each project. Writers lock it, which is what numbers entries without a gap or a fork. */
export const logs = pgTable(
  "logs",
  {
    projectId: projectId(),
    /** The latest signed checkpoint. Null until the first entry. */
    checkpoint: text(),
  },
  (table) => [primaryKey({ columns: [table.projectId] })],
);

export const logEntries = pgTable(
  "log_entries",
  {
    projectId: uncheckedProjectId(),
    index: bigint({ mode: "number" }).notNull(),
    kind: text().notNull(),
    hash: text().notNull(),
    salt: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.index] }),
    unique("log_entries_subject").on(table.projectId, table.kind, table.hash),
  ],
);

/** The hash of every full subtree, in hex, so that a proof needs only a few rows. */
export const logNodes = pgTable(
  "log_nodes",
  {
    projectId: uncheckedProjectId(),
    level: smallint().notNull(),
    index: bigint({ mode: "number" }).notNull(),
    hash: text().notNull(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.level, table.index] })],
);
