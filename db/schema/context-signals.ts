import { foreignKey, index, integer, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { classification } from "./classification";
import { createdAt } from "./columns";
import { projectId, uncheckedProjectId } from "./projects";
import { sampleIndex, SAMPLES } from "./samples";

export const contextCollections = pgTable(
  "context_collections",
  {
    projectId: projectId(),
    /** A digest of its signals, so that sending them again adds nothing. */
    id: uuid().notNull(),
    size: integer().notNull(),
    /** The highest among the observations that its signals carry. */
    classification: classification().notNull().default("PUBLIC"),
    /** The types of its first signals, to know it by. */
    title: text().notNull(),
    receivedAt: createdAt(),
    receivedText: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.id] }),
    index("context_collections_by_time").on(table.projectId, table.receivedAt, table.id),
    sampleIndex("context_collections_sample", table.projectId, SAMPLES.collections),
  ],
);

export const contextSignals = pgTable(
  "context_signals",
  {
    projectId: uncheckedProjectId(),
    collectionId: uuid().notNull(),
    position: integer().notNull(),
    /** By which it is recognised where it is sealed. */
    contentKey: uuid().notNull(),
    /** With its defaults filled in. */
    signalText: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.collectionId, table.position] }),
    index("context_signals_by_content").on(table.projectId, table.contentKey),
    foreignKey({
      name: "context_signals_collection",
      columns: [table.projectId, table.collectionId],
      foreignColumns: [contextCollections.projectId, contextCollections.id],
    }),
  ],
);
