import { closeDatabase, openDatabase } from "@/db/client";
import type { StoreContext } from "@/lib/core/context";
import type { StoreSettings } from "@/lib/server/settings";
import { openStore } from "@/lib/server/store";

/** Works on the store directly, whether or not a server is running on it. */
export async function withStore(
  settings: StoreSettings,
  root: string,
  work: (store: StoreContext) => Promise<void>,
): Promise<void> {
  const store = await openStore(settings, root);
  const db = openDatabase(store.url, 1);
  try {
    await work({ db });
  } finally {
    await closeDatabase(db);
    await store.release();
  }
}
