import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { copyOut, listTables } from "@/db/dump";
import { appliedMigrations } from "@/db/migrate";
import type { StoreContext } from "@/lib/core/context";
import { BACKUP_FORMAT, frames, type Manifest } from "./archive";

/** One snapshot of a store that may be in use. The file appears whole or not at all. */
export async function writeBackup(
  { db }: StoreContext,
  path: string,
  readSecrets: () => Pick<Manifest, "signingKeys" | "sessionSecret">,
): Promise<void> {
  const draft = `${path}.partial`;
  try {
    await db.$client.begin("isolation level repeatable read read only", async (sql) => {
      const [migrations, tables] = [await appliedMigrations(sql), await listTables(sql)];
      // The keys are read after the snapshot is taken, so they include any that signed what is in it.
      const manifest: Manifest = {
        format: BACKUP_FORMAT,
        createdAt: new Date().toISOString(),
        migrations,
        tables,
        ...readSecrets(),
      };
      async function* content(): AsyncGenerator<Buffer> {
        yield* frames("manifest", Buffer.from(JSON.stringify(manifest)));
        for (const table of tables) {
          for await (const rows of gathered(copyOut(sql, table))) yield* frames("rows", rows);
          yield* frames("end");
        }
      }
      await pipeline(
        content,
        createGzip({ level: 3 }),
        createWriteStream(draft, { mode: 0o600, flush: true }),
      );
    });
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

const GATHERED_BYTES = 256 * 1024;

/** Postgres sends a row at a time, which would be slow to compress. */
async function* gathered(rows: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const held: Buffer[] = [];
  let size = 0;
  for await (const row of rows) {
    held.push(row);
    size += row.length;
    if (size < GATHERED_BYTES) continue;
    size = 0;
    yield Buffer.concat(held.splice(0));
  }
  if (held.length > 0) yield Buffer.concat(held);
}
