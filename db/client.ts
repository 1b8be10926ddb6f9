import { sql, type SQL } from "drizzle-orm";
import { drizzle, type PostgresJsDatabase } from "drizzle-orm/postgres-js";
import postgres from "postgres";

export type Database = PostgresJsDatabase & { $client: postgres.Sql };
export type Transaction = Parameters<Parameters<Database["transaction"]>[0]>[0];
/** What a query helper takes when it can run inside or outside a transaction. */
export type Queryable = Database | Transaction;

/** Without `lockWaitSeconds`, a statement waits for a lock however long that takes. */
export function openDatabase(url: string, poolSize: number, lockWaitSeconds = 0): Database {
  const client = postgres(url, {
    max: poolSize,
    // Loading the pages can hold up a busy machine for seconds, and the time runs meanwhile.
    connect_timeout: 15,
    // Between attempts the driver refuses at once, by default for longer than our Retry-After.
    backoff: (attempt) => Math.min(3 ** attempt / 100, 1),
    queue_timeout: 20,
    idle_timeout: 60,
    connection: {
      application_name: "attestary",
      ...(lockWaitSeconds > 0 && { lock_timeout: lockWaitSeconds * 1000 }),
    },
    onnotice: () => {},
  });
  return drizzle(client, { casing: "snake_case" });
}

export async function closeDatabase(db: Database): Promise<void> {
  await db.$client.end({ timeout: 5 });
}

export async function isHealthy(db: Database): Promise<boolean> {
  try {
    await db.$client`select 1`.signal(AbortSignal.timeout(3000));
    return true;
  } catch {
    return false;
  }
}

/** Passes a list as one array parameter. Drizzle would spread it into many. */
export function arrayParam(values: readonly unknown[], type: string): SQL {
  // Drizzle switches off the driver's encoder for arrays of these, so those travel as text.
  const isSentAsText = ["timestamptz", "jsonb", "numeric"].includes(type);
  return sql`${sql.param(values)}${sql.raw(isSentAsText ? "::text[]" : "")}::${sql.raw(type)}[]`;
}

const [SEPARATOR, NULL_MARK] = ["\x1f", "\x1e"];

/** Texts joined into one, which spares both sides the escaping of every quote, unless one holds a separator. */
function textsParam(texts: readonly unknown[]): SQL {
  const isPlain = (text: unknown): boolean =>
    text === null || (typeof text === "string" && text !== NULL_MARK && !text.includes(SEPARATOR));
  if (texts.length < 2 || !texts.every(isPlain)) return arrayParam(texts, "text");
  const joined = texts.map((text) => text ?? NULL_MARK).join(SEPARATOR);
  return sql`string_to_array(${joined}, chr(31), chr(30))`;
}

/**
 * Turns items into a relation, with one array parameter for each column. This is the bulk write: it has
 * no limit on rows, and is several times faster than a multi-row insert.
 */
export function unnestRows<Item>(
  items: readonly Item[],
  shape: Record<string, [type: string, read: (item: Item) => unknown]>,
): { columns: SQL; rows: SQL } {
  const columns = sql.join(
    Object.keys(shape).map((name) => sql.identifier(name)),
    sql`, `,
  );
  const arrays = Object.values(shape).map(([type, read]) => {
    const values = items.map((item) => read(item));
    return type === "text" ? textsParam(values) : arrayParam(values, type);
  });
  return { columns, rows: sql`unnest(${sql.join(arrays, sql`, `)}) as given (${columns})` };
}

/** The row of a query that must give one, such as an insert with `returning`. */
export function onlyRow<Row>(rows: readonly Row[]): Row {
  const [row] = rows;
  if (row === undefined) throw new Error("A query that must return a row returned none.");
  return row;
}
