import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  uniqueIndex,
  doublePrecision,
  foreignKey,
  index,
  integer,
  numeric,
  pgTable,
  primaryKey,
  text,
  unique,
  uuid,
} from "drizzle-orm/pg-core";
import { classification } from "./classification";
import { createdAt, preciseInstant } from "./columns";
import { projectId, uncheckedProjectId } from "./projects";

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

/** The start of the subject in an observation's `searchText`, in byte order so that a prefix is a range. */
export const SUBJECT_KEY = sql`(left(split_part(search_text, chr(10), 1), 200) collate "C")`;

export const observations = pgTable(
  "observations",
  {
    seriesId: bigint({ mode: "number" }).notNull(),
    observedAt: preciseInstant().notNull(),
    value: doublePrecision(),
    uncertainty: doublePrecision(),
    /** A digest of the event's source and id, which can each be too long to index; or the key of its chunk. */
    eventKey: uuid().notNull(),
    projectId: uncheckedProjectId(),
    /** Counted from 0 in its Parquet or Arrow batch. Null for an event of its own. */
    batchRow: integer(),
    /** Marked `pii: true`. */
    isPersonal: boolean().notNull().default(false),
    quality: text(),
    subject: text(),
    /** The CloudEvent as received. For a batch row: what neither a column nor its chunk holds, if anything. */
    eventText: text(),
    /** Null for personal data, and where a later row of the same write has the same text. */
    searchText: text(),
  },
  (table) => [
    uniqueIndex("observations_by_event")
      .on(table.projectId, table.eventKey)
      .where(sql`batch_row is null`),
    index("observations_by_time").on(table.projectId, table.seriesId, table.observedAt),
    index("observations_by_subject_key")
      .on(sql`${table.projectId}`, SUBJECT_KEY, sql`${table.seriesId}`)
      .where(sql`search_text is not null`),
    index("observations_with_text")
      .on(table.projectId, table.observedAt)
      .where(sql`search_text is not null`),
  ],
);

/** A run of a batch's rows that was committed together. A repeated batch is known here, not row by row. */
export const batchChunks = pgTable(
  "batch_chunks",
  {
    projectId: projectId(),
    /** A digest of the envelope's source and id, and the chunk's number. */
    key: uuid().notNull(),
    /** Of the whole batch, as it was received. */
    sha256: text().notNull(),
    /** The envelope, with the fields that all these rows share as its data. */
    sharedText: text().notNull(),
    /** They let one row be found through the index on time. */
    firstAt: preciseInstant().notNull(),
    lastAt: preciseInstant().notNull(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.key] })],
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
    suspect: bigint({ mode: "number" }).notNull(),
    estimated: bigint({ mode: "number" }).notNull(),
    /** The largest. */
    uncertainty: doublePrecision(),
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
