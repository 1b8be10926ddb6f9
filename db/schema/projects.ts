import { boolean, integer, pgTable, text } from "drizzle-orm/pg-core";
import { createdAt } from "./columns";

export const projects = pgTable("projects", {
  // Four bytes, because every observation and span carries it.
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  slug: text().notNull().unique(),
  name: text().notNull(),
  isSample: boolean().notNull().default(false),
  createdAt: createdAt(),
});

/** Leads every key of a tenant table, so that the table can be sharded by project. */
export const projectId = () =>
  integer()
    .notNull()
    .references(() => projects.id);

/** The same for tables that take bulk writes, where a check per row would cost more than the insert. */
export const uncheckedProjectId = () => integer().notNull();
