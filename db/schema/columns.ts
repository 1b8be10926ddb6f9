import { timestamp } from "drizzle-orm/pg-core";

/** A time that this server chose. Milliseconds, so that it survives a round trip through `Date`. */
export const instant = () => timestamp({ withTimezone: true, precision: 3 });

export const createdAt = () => instant().notNull().defaultNow();

/** A time that a sender chose. It keeps its microseconds, and so travels as text. */
export const preciseInstant = () => timestamp({ withTimezone: true, mode: "string" });
