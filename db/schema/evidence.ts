// What ties signals, traces and records together.
import { foreignKey, index, integer, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { createdAt } from "./columns";
import { projectId, uncheckedProjectId } from "./projects";
import { records } from "./records";

/** Derived from each record's hashed signals, so that a signal can be followed to its records. */
export const sealedSignals = pgTable(
  "sealed_signals",
  {
    projectId: uncheckedProjectId(),
    certificateHash: text().notNull(),
    position: integer().notNull(),
    signalKey: uuid().notNull(),
    /** `digestKey` of an observation's subject. */
    subjectKey: uuid(),
  },
  (table) => [
    primaryKey({
      name: "sealed_signals_pk",
      columns: [table.projectId, table.certificateHash, table.position],
    }),
    index("sealed_signals_by_signal").on(table.projectId, table.signalKey),
    index("sealed_signals_by_subject").on(table.projectId, table.subjectKey),
  ],
);

/** A signal that was sent with a `traceparent`. The trace may arrive later, and either may be erased. */
export const signalTraces = pgTable(
  "signal_traces",
  {
    projectId: uncheckedProjectId(),
    traceId: text().notNull(),
    signalKey: uuid().notNull(),
    spanId: text().notNull(),
    /** The signal's kind and id, as JSON. */
    referenceText: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.traceId, table.signalKey] }),
    index("signal_traces_by_signal").on(table.projectId, table.signalKey),
  ],
);

/** A record's chain of custody. */
export const reviews = pgTable(
  "reviews",
  {
    projectId: projectId(),
    certificateHash: text().notNull(),
    position: integer().notNull(),
    envelopeHash: text().notNull(),
    envelopeText: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.certificateHash, table.position] }),
    index("reviews_by_envelope").on(table.projectId, table.envelopeHash),
    foreignKey({
      name: "reviews_record",
      columns: [table.projectId, table.certificateHash],
      foreignColumns: [records.projectId, records.certificateHash],
    }).onDelete("cascade"),
  ],
);

/** A project has a row while its traces are certified without being asked. */
export const autoCertification = pgTable(
  "auto_certification",
  {
    projectId: projectId(),
    quietSeconds: integer().notNull(),
    /** Traces that were last added to before this are left alone. */
    enabledAt: createdAt(),
  },
  (table) => [primaryKey({ columns: [table.projectId] })],
);
