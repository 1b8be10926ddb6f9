import type postgres from "postgres";
import { advanceCounters, copyIn, listTables } from "@/db/dump";
import { newLogEpoch } from "@/db/schema";
import type { StoreContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import type { Archive } from "./archive";

async function requireEmpty(sql: postgres.TransactionSql): Promise<void> {
  await sql`lock table projects, users`;
  const [used] = await sql`select from projects union all select from users limit 1`;
  if (used) throw new AppError("CONFLICT", "The database already holds projects or users. Restore into an empty one.");
}

/** All of it or nothing, into a store that has the backup's migrations and no data. */
export async function loadBackup({ db }: StoreContext, archive: Archive, { renameLogs }: { renameLogs: boolean }): Promise<void> {
  await db.$client.begin(async (sql) => {
    await requireEmpty(sql);
    // A server that was only started has left a set-up link and the like.
    for (const { name } of (await listTables(sql)).toReversed()) await sql`delete from ${sql(name)}`;
    for (const table of archive.manifest.tables) await copyIn(sql, table, archive.nextTable());
    await archive.finish();
    await advanceCounters(sql);
    // In the same commit, so that no server can ever sign the restored log under its old name.
    if (renameLogs) await sql`update projects set log_epoch = ${newLogEpoch()}`;
  });
  await db.$client`analyze`;
}
