import { integer, pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "./columns";

/** Server-wide. In the database, so that more replicas do not give more guesses. */
export const signInAttempts = pgTable("sign_in_attempts", {
  addressHash: text().primaryKey(),
  count: integer().notNull(),
  resetsAt: instant().notNull(),
});
