import { rmSync } from "node:fs";
import { acquireEmbeddedPostgres } from "../../db/embedded";
import { temporaryFolder } from "../../scripts/support/server.js";

/** One real Postgres for the whole run. Each test file gets its own database in it. */
export default async function startPostgres({ provide }) {
  const folder = temporaryFolder();
  const postgres = await acquireEmbeddedPostgres(folder, crypto.randomUUID());
  provide("postgresUrl", postgres.url);
  return async () => {
    await postgres.release();
    rmSync(folder, { recursive: true });
  };
}
