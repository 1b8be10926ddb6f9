import type { SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type { Database, Queryable } from "./client";

const dialect = new PgDialect({ casing: "snake_case" });

/** For what is costly to make and belongs to one pool, such as a built query. */
export function oncePerDatabase<Value>(make: (db: Database) => Value): (db: Database) => Value {
  const made = new WeakMap<Database, Value>();
  return (db) => {
    if (!made.has(db)) made.set(db, make(db));
    return made.get(db) as Value;
  };
}

/**
 * Like `execute`, but each connection parses and plans the statement once, and then needs one round trip
 * for it instead of two. Only for statements whose best plan does not depend on the size of a table.
 */
export function executePrepared<Row>(db: Queryable, statement: SQL): Promise<Row[]> {
  // Any name will do: the driver names statements by their text.
  const prepared = db._.session.prepareQuery(dialect.sqlToQuery(statement), undefined, "prepared", false);
  return prepared.execute() as Promise<Row[]>;
}
