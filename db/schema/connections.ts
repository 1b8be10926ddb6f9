import { bigint, boolean, integer, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { createdAt, instant } from "./columns";
import { projectId } from "./projects";

export const connections = pgTable(
  "connections",
  {
    projectId: projectId(),
    id: uuid().notNull(),
    name: text().notNull(),
    source: text().notNull(),
    domain: text().notNull(),
    p1IsCritical: boolean("p1_is_critical").notNull(),
    /** Encrypted and not hashed, because checking an HMAC needs the secret itself. */
    encryptedSecret: text().notNull(),
    createdAt: createdAt(),
    revokedAt: instant(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.id] })],
);

/** Only a connection's latest are kept. */
export const deliveries = pgTable(
  "deliveries",
  {
    projectId: projectId(),
    connectionId: uuid().notNull(),
    id: bigint({ mode: "number" }).generatedByDefaultAsIdentity(),
    receivedAt: createdAt(),
    outcome: text().notNull(),
    detail: text().notNull(),
    bytes: integer().notNull(),
    /** The start of the body. Null unless the sender proved who it is. */
    excerpt: text(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.connectionId, table.id] })],
);
