import { sql } from "drizzle-orm";
import { index, integer, pgTable, primaryKey, text, unique, uuid } from "drizzle-orm/pg-core";
import { createdAt, instant, preciseInstant } from "./columns";
import { projectId } from "./projects";
import { sampleIndex, SAMPLES } from "./samples";

/** A signal that is mapped to a root cause is still open: someone has to archive it. */
export const IS_OPEN = sql`status not in ('ignored', 'archived')`;

export const operationalSignals = pgTable(
  "operational_signals",
  {
    projectId: projectId(),
    id: text().notNull(),
    /** The fingerprint recipe over the time in UTC: a second way to recognise a repeat. */
    contentKey: text().notNull(),
    type: text().notNull(),
    severity: text().notNull(),
    /** This and `rootCauseId` are set in triage, and override the text. */
    status: text().notNull(),
    rootCauseId: text(),
    sourceName: text().notNull(),
    domainName: text().notNull(),
    /** Each with a space on both sides. */
    tags: text().notNull(),
    searchText: text().notNull(),
    observedAt: preciseInstant().notNull(),
    receivedAt: createdAt(),
    timesSeen: integer().notNull().default(1),
    lastSeenAt: instant().notNull(),
    /** The signal as received, or as mapped from the payload that `payloadKey` names. */
    signalText: text().notNull(),
    payloadKey: uuid(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.id] }),
    unique("operational_signals_content").on(table.projectId, table.contentKey),
    index("operational_signals_by_time").on(table.projectId, table.observedAt, table.id),
    index("operational_signals_by_cause").on(table.projectId, table.rootCauseId),
    index("operational_signals_open_critical")
      .on(table.projectId, table.observedAt)
      .where(sql`severity = 'critical' and ${IS_OPEN}`),
    sampleIndex("operational_signals_sample", table.projectId, SAMPLES.tickets),
  ],
);

/** What another system sent, as received: once, however many signals were mapped from it. */
export const sourcePayloads = pgTable(
  "source_payloads",
  { projectId: projectId(), key: uuid().notNull(), payloadText: text().notNull() },
  (table) => [primaryKey({ columns: [table.projectId, table.key] })],
);

/** signal-spec's root causes, remediations and validations. */
export const triageDocuments = pgTable(
  "triage_documents",
  {
    projectId: projectId(),
    kind: text().notNull(),
    id: text().notNull(),
    /** A root cause's signals; the root causes of the other two. They need not exist. */
    relatedIds: text().array().notNull(),
    createdAt: createdAt(),
    receivedText: text().notNull(),
    /** In normal form, with the changes made here since. */
    currentText: text().notNull(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.kind, table.id] })],
);
