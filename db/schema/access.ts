import { index, pgTable, primaryKey, text, unique, uuid } from "drizzle-orm/pg-core";
import { users } from "./auth";
import { createdAt, instant } from "./columns";
import { projectId } from "./projects";

export const members = pgTable(
  "members",
  {
    projectId: projectId(),
    userId: text()
      .notNull()
      .references(() => users.id),
    role: text({ enum: ["viewer", "editor", "admin"] }).notNull(),
    /** Until when personal data is revealed to this admin. */
    revealsUntil: instant(),
    createdAt: createdAt(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.userId] }), index().on(table.userId)],
);

export const apiKeys = pgTable(
  "api_keys",
  {
    projectId: projectId(),
    id: uuid().notNull(),
    name: text().notNull(),
    role: text({ enum: ["ingest", "viewer", "editor", "admin"] }).notNull(),
    tokenHash: text().notNull(),
    /** The key's last characters, by which its holder can recognise it. */
    hint: text().notNull(),
    createdAt: createdAt(),
    /** To the minute, so that a busy key does not cost a write for each request. */
    lastUsedAt: instant(),
    expiresAt: instant(),
    revokedAt: instant(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.id] }),
    unique("api_keys_token").on(table.projectId, table.tokenHash),
  ],
);

/** Deleted when it is accepted or revoked. */
export const invitations = pgTable(
  "invitations",
  {
    projectId: projectId(),
    id: uuid().notNull(),
    tokenHash: text().notNull(),
    email: text().notNull(),
    role: text({ enum: ["viewer", "editor", "admin"] }).notNull(),
    invitedBy: text().notNull(),
    expiresAt: instant().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.id] }),
    unique("invitations_token").on(table.projectId, table.tokenHash),
  ],
);
