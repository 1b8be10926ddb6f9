import { bigint, boolean, integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { instant } from "./columns";
import { projectId } from "./projects";

/** What a project's latest audit found. A reminder for the overview, and no evidence: it is not in the log. */
export const lastAudits = pgTable(
  "last_audits",
  {
    projectId: projectId(),
    finishedAt: instant().notNull(),
    ok: boolean().notNull(),
    logSize: bigint({ mode: "number" }).notNull(),
    faultCount: integer().notNull(),
    /** The first few faults, as JSON. */
    faultsText: text().notNull(),
  },
  (table) => [primaryKey({ columns: [table.projectId] })],
);
