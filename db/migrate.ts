import { drizzle } from "drizzle-orm/postgres-js";
import { migrate } from "drizzle-orm/postgres-js/migrator";
import postgres from "postgres";

const MIGRATION_LOCK = 0x41747401;
const OLDEST_POSTGRES = 15;

/** Brings the schema up to date. Safe to run from several processes at once. */
export async function migrateDatabase(url: string, migrationsFolder: string): Promise<void> {
  // One connection, because the lock belongs to the session that took it.
  const client = postgres(url, { max: 1, connect_timeout: 5, max_lifetime: null, onnotice: () => {} });
  try {
    await requireSuitableServer(client);
    await client`select pg_advisory_lock(${MIGRATION_LOCK})`;
    await migrate(drizzle(client), { migrationsFolder });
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
