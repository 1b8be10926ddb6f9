import { existsSync } from "node:fs";
import { closeDatabase, openDatabase } from "@/db/client";
import type { StoreContext } from "@/lib/core/context";
import type { StoreSettings } from "@/lib/server/settings";
import { openStore } from "@/lib/server/store";
import { UsageError } from "./exit";

export const hasStore = ({ databaseUrl, dataDir }: StoreSettings): boolean =>
  databaseUrl !== undefined || existsSync(dataDir);

/** A mistyped --data-dir must not be given an empty store. */
export function requireStore(settings: StoreSettings): void {
  if (!hasStore(settings))
    throw new UsageError(
      `There is no store in ${settings.dataDir}; give the server's --data-dir or DATABASE_URL.`,
    );
}

/** Works on the store directly, whether or not a server is running on it. */
export async function withStore(
  settings: StoreSettings,
  root: string,
  work: (store: StoreContext) => Promise<void>,
  migrations?: number[],
): Promise<void> {
  const store = await openStore(settings, root, migrations);
  const db = openDatabase(store.url, 1);
  try {
    await work({ db });
  } finally {
    await closeDatabase(db);
    await store.release();
  }
}
