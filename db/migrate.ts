import { cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { drizzle } from "drizzle-orm/postgres-js";
import { migrate } from "drizzle-orm/postgres-js/migrator";
import postgres from "postgres";
import { LOCKS } from "./locks";

const JOURNAL = "meta/_journal.json";
const OLDEST_POSTGRES = 15;

interface Journal {
  entries: { when: number; tag: string }[];
}

/** Drizzle knows a migration by the time at which it was written. */
export async function appliedMigrations(sql: postgres.Sql | postgres.TransactionSql): Promise<number[]> {
  const [known] = await sql`select where to_regclass('drizzle.__drizzle_migrations') is not null`;
  if (!known) return [];
  const rows = await sql<
    { created_at: string }[]
  >`select created_at from drizzle.__drizzle_migrations order by 1`;
  return rows.map((row) => Number(row.created_at));
}

/** Drizzle applies all that a folder's journal lists, so it is given a copy that lists fewer. */
async function applyOnly(client: postgres.Sql, folder: string, journal: Journal): Promise<void> {
  const copy = await mkdtemp(join(tmpdir(), "attestary-migrations-"));
  try {
    await cp(folder, copy, { recursive: true });
    await writeFile(join(copy, JOURNAL), JSON.stringify(journal));
    await migrate(drizzle(client), { migrationsFolder: copy });
  } finally {
    await rm(copy, { recursive: true });
  }
}

/**
 * Brings the schema up to date or, for a restore, to exactly the migrations in `only`. Safe to run from
 * several processes at once.
 */
export async function migrateDatabase(url: string, migrationsFolder: string, only?: number[]): Promise<void> {
  const journal = JSON.parse(await readFile(join(migrationsFolder, JOURNAL), "utf8")) as Journal;
  const isUnknown = (migration: number): boolean => !journal.entries.some(({ when }) => when === migration);
  if (only?.some(isUnknown))
    throw new Error("the backup was written by a newer version of Attestary; upgrade this one");
  // One connection, because the lock belongs to the session that took it.
  const client = postgres(url, { max: 1, connect_timeout: 5, max_lifetime: null, onnotice: () => {} });
  try {
    await requireSuitableServer(client);
    await client`select pg_advisory_lock(${LOCKS.migration})`;
    const applied = await appliedMigrations(client);
    if (applied.some(isUnknown))
      throw new Error("it was written by a newer version of Attestary; upgrade this one");
    if (!only) return await migrate(drizzle(client), { migrationsFolder });

    if (applied.some((migration) => !only.includes(migration))) {
      throw new Error("it has newer tables than the backup; restore into a database that has none");
    }
    await applyOnly(client, migrationsFolder, {
      ...journal,
      entries: journal.entries.filter(({ when }) => only.includes(when)),
    });
  } finally {
    await client.end({ timeout: 1 });
  }
}

async function requireSuitableServer(client: postgres.Sql): Promise<void> {
  const [server] = await client<[{ major: number; encoding: string }]>`
    select current_setting('server_version_num')::int / 10000 as major,
           current_setting('server_encoding') as encoding`;
  if (server.major < OLDEST_POSTGRES) {
    throw new Error(`it is Postgres ${server.major}, and ${OLDEST_POSTGRES} or later is needed`);
  }
  if (server.encoding !== "UTF8") throw new Error(`its encoding is ${server.encoding}, and UTF8 is needed`);
}
