import {
  bigint,
  doublePrecision,
  foreignKey,
  index,
  integer,
  numeric,
  pgEnum,
  pgTable,
  primaryKey,
  text,
  unique,
  uuid,
} from "drizzle-orm/pg-core";
import { createdAt, preciseInstant } from "./columns";
import { projectId, uncheckedProjectId } from "./projects";

/** Postgres orders an enum as it is declared, so `<=` compares sensitivity. */
export const classification = pgEnum("classification", ["PUBLIC", "INTERNAL", "CONFIDENTIAL", "RESTRICTED"]);

export const streams = pgTable(
  "streams",
  {
    projectId: projectId(),
    streamId: text().notNull(),
    /** The highest among the stream's observations. */
    classification: classification().notNull(),
    createdAt: createdAt(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.streamId] })],
);

/** A stream's observations in one unit. A stream may change unit, and units are never mixed. */
export const series = pgTable(
  "series",
  {
    projectId: projectId(),
    id: bigint({ mode: "number" }).generatedByDefaultAsIdentity(),
    streamId: text().notNull(),
    unit: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.id] }),
    unique("series_stream_unit").on(table.projectId, table.streamId, table.unit),
    foreignKey({
      name: "series_stream",
      columns: [table.projectId, table.streamId],
      foreignColumns: [streams.projectId, streams.streamId],
    }),
  ],
);

export const observations = pgTable(
  "observations",
  {
    seriesId: bigint({ mode: "number" }).notNull(),
    observedAt: preciseInstant().notNull(),
    value: doublePrecision(),
    /** A digest of the event's source and id, which can each be too long to index. */
    eventKey: uuid().notNull(),
    projectId: uncheckedProjectId(),
    subject: text(),
    /** The CloudEvent as received; the columns above are derived from it. */
    eventText: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.eventKey] }),
    index("observations_by_time").on(table.projectId, table.seriesId, table.observedAt),
  ],
);

/** Totals for each minute, hour and day, written in the transaction that stores the points. */
export const rollups = pgTable(
  "rollups",
  {
    projectId: uncheckedProjectId(),
    widthSeconds: integer().notNull(),
    seriesId: bigint({ mode: "number" }).notNull(),
    startsAt: preciseInstant().notNull(),
    count: bigint({ mode: "number" }).notNull(),
    missing: bigint({ mode: "number" }).notNull(),
    min: doublePrecision(),
    max: doublePrecision(),
    /** Decimal, so that it neither overflows nor depends on the order of arrival. */
    sum: numeric().notNull(),
  },
  (table) => [
    primaryKey({
      name: "rollups_pk",
      columns: [table.projectId, table.seriesId, table.widthSeconds, table.startsAt],
    }),
  ],
);

export const operationalSignals = pgTable(
  "operational_signals",
  {
    projectId: projectId(),
    id: text().notNull(),
    /** The fingerprint recipe over the time in UTC: a second way to recognise a repeat. */
    contentKey: text().notNull(),
    type: text().notNull(),
    severity: text().notNull(),
    status: text().notNull(),
    observedAt: preciseInstant().notNull(),
    receivedAt: createdAt(),
    /** The signal as received. */
    signalText: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.id] }),
    unique("operational_signals_content").on(table.projectId, table.contentKey),
    index("operational_signals_by_time").on(table.projectId, table.observedAt, table.id),
  ],
);
