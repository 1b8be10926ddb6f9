import type postgres from "postgres";
import { advanceCounters, copyIn, listTables } from "@/db/dump";
import type { NodeContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import type { Archive } from "./archive";
import { renameLogs } from "./rename-logs";

async function requireEmpty(sql: postgres.TransactionSql): Promise<void> {
  await sql`lock table projects, users`;
  const [used] = await sql`select from projects union all select from users limit 1`;
  if (used)
    throw new AppError(
      "CONFLICT",
      "The database already holds projects or users. Restore into an empty one.",
    );
}

/** All of it or nothing, into a store that has the backup's migrations and no data. */
export async function loadBackup(
  { db, node }: Pick<NodeContext, "db" | "node">,
  archive: Archive,
  { continueLogs }: { continueLogs: boolean },
): Promise<void> {
  await db.$client.begin(async (sql) => {
    await requireEmpty(sql);
    // A server that was only started has left a set-up link and the like.
    for (const { name } of (await listTables(sql)).toReversed()) await sql`delete from ${sql(name)}`;
    for (const table of archive.manifest.tables) await copyIn(sql, table, archive.nextTable());
    await archive.finish();
    await advanceCounters(sql);
    // In the same commit, so that no server can ever sign the restored log under its old name.
    if (!continueLogs) await renameLogs(sql, node);
  });
  await db.$client`analyze`;
}
