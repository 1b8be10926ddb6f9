import { join } from "node:path";
import { acquireEmbeddedPostgres } from "@/db/embedded";
import { driverError } from "@/db/errors";
import { migrateDatabase } from "@/db/migrate";
import { randomSecret } from "@/lib/access/tokens";
import { ensureSecret } from "./secrets";
import type { StoreSettings } from "./settings";
import { messageOf, StartupError } from "./startup-error";

/** A database that is running and up to date. */
export interface Store {
  url: string;
  release(): Promise<void>;
}

async function startEmbedded(dataDir: string): Promise<Store> {
  const password = await ensureSecret(dataDir, "postgres-password", randomSecret);
  try {
    return await acquireEmbeddedPostgres(dataDir, password);
  } catch (error) {
    throw new StartupError(
      `The embedded Postgres did not start (${messageOf(error)}); set DATABASE_URL to use another.`,
    );
  }
}

/** `root` is the folder that Attestary is installed in. Only a restore names the migrations. */
export async function openStore(
  { dataDir, databaseUrl }: StoreSettings,
  root: string,
  migrations?: number[],
): Promise<Store> {
  const store = databaseUrl ? { url: databaseUrl, release: async () => {} } : await startEmbedded(dataDir);
  try {
    await migrateDatabase(store.url, join(root, "db/migrations"), migrations);
    return store;
  } catch (error) {
    await store.release();
    const which = databaseUrl ? "The database that DATABASE_URL names" : "The embedded database";
    throw new StartupError(`${which} cannot be used: ${messageOf(driverError(error))}.`);
  }
}
