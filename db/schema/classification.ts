import { pgEnum } from "drizzle-orm/pg-core";

/** Postgres orders an enum as it is declared, so `<=` compares sensitivity. */
export const classification = pgEnum("classification", ["PUBLIC", "INTERNAL", "CONFIDENTIAL", "RESTRICTED"]);
