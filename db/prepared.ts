import type { SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type { Queryable } from "./client";

const dialect = new PgDialect({ casing: "snake_case" });

/**
 * Like `execute`, but each connection parses and plans the statement once, and then needs one round trip
 * for it instead of two. Only for statements whose best plan does not depend on the size of a table.
 */
export function executePrepared<Row>(db: Queryable, statement: SQL): Promise<Row[]> {
  // Any name will do: the driver names statements by their text.
  const prepared = db._.session.prepareQuery(dialect.sqlToQuery(statement), undefined, "prepared", false);
  return prepared.execute() as Promise<Row[]>;
}
