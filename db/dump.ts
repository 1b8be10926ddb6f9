// Every table's rows as Postgres's own COPY text, which is exact and is read by any version of it.
import { pipeline } from "node:stream/promises";
import type postgres from "postgres";

type Session = postgres.TransactionSql;

export interface TableShape {
  name: string;
  columns: string[];
}

/** Each after the tables that it refers to. */
export async function listTables(sql: Session): Promise<TableShape[]> {
  const waiting = await sql<(TableShape & { needs: string[] })[]>`
    select relname as name,
           array(select attname::text from pg_attribute
                 where attrelid = own.oid and attnum > 0 and not attisdropped and attgenerated = '' order by attnum) as columns,
           array(select target.relname::text from pg_constraint join pg_class target on target.oid = confrelid
                 where conrelid = own.oid and confrelid <> own.oid) as needs
    from pg_class own
    where relnamespace = 'public'::regnamespace and relkind = 'r' order by relname`;
  const ordered = new Map<string, TableShape>();
  const place = ({ name, columns, needs }: (typeof waiting)[number]): void => {
    if (ordered.has(name)) return;
    waiting.filter((table) => needs.includes(table.name)).forEach(place);
    ordered.set(name, { name, columns });
  };
  waiting.forEach(place);
  return [...ordered.values()];
}

export async function* copyOut(sql: Session, { name, columns }: TableShape): AsyncGenerator<Buffer> {
  yield* await sql`copy ${sql(name)} (${sql(columns)}) to stdout`.readable();
}

export async function copyIn(
  sql: Session,
  { name, columns }: TableShape,
  rows: AsyncIterable<Buffer>,
): Promise<void> {
  await pipeline(rows, await sql`copy ${sql(name)} (${sql(columns)}) from stdin`.writable());
}

/** COPY writes ids without drawing them, so each counter is moved past the ids that are taken. */
export async function advanceCounters(sql: Session): Promise<void> {
  const counters = await sql<{ table: string; column: string }[]>`
    select table_name as table, column_name as column from information_schema.columns
    where table_schema = 'public' and is_identity = 'YES'`;
  for (const { table, column } of counters) {
    await sql`
      select setval(pg_get_serial_sequence(${table}, ${column}), max(${sql(column)})) from ${sql(table)}
      having max(${sql(column)}) is not null`;
  }
}
