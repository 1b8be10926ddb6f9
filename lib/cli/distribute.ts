import postgres from "postgres";
import { distributeTables } from "@/db/distribute";
import type { Installation } from "@/lib/server/installation";
import { readStoreSettings, wholeNumber } from "@/lib/server/settings";
import { messageOf, StartupError } from "@/lib/server/startup-error";
import { openStore } from "@/lib/server/store";
import { UsageError } from "./exit";

export async function distribute(flags: { shards: string }, { root }: Installation): Promise<void> {
  const shards = wholeNumber(1, 64_000).safeParse(flags.shards);
  if (!shards.success) throw new UsageError(`--shards ${shards.error.issues[0]?.message}.`);
  const settings = readStoreSettings({}, process.env);
  if (!settings.databaseUrl)
    throw new UsageError("Set DATABASE_URL to a Citus coordinator; the embedded database cannot be sharded.");

  const store = await openStore(settings, root);
  const sql = postgres(store.url, { max: 1, max_lifetime: null, onnotice: () => {} });
  try {
    await distributeTables(sql, {
      shards: shards.data,
      onPlaced: ({ table, kind }) =>
        console.log(`${table}: ${kind === "sharded" ? "sharded by project" : "copied to every node"}`),
    });
    console.log("Every tenant table is sharded by project.");
  } catch (error) {
    throw new StartupError(`The database that DATABASE_URL names cannot be sharded: ${messageOf(error)}.`);
  } finally {
    await sql.end({ timeout: 1 });
    await store.release();
  }
}
