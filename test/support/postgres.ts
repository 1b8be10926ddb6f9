import { rmSync } from "node:fs";
import { acquireEmbeddedPostgres } from "../../db/embedded";
import { temporaryFolder } from "../../scripts/support/server.js";
import { connected, dropDatabases } from "./databases";

const prefix = `test_${crypto.randomUUID().slice(0, 8)}_`;

async function borrowCitus(url: string, provide) {
  const rows = await connected(
    url,
    (sql) => sql`
      select nodename as host, nodeport as port, groupid from pg_dist_node
      where noderole = 'primary' order by groupid`,
  );
  if (rows.length < 2 || rows[0].groupid !== 0)
    throw new Error(
      "CITUS_URL must name a coordinator that has run citus_set_coordinator_host and has workers.",
    );
  const host = { url, prefix, nodes: [...rows] };
  provide("databaseHost", host);
  return () => dropDatabases(host);
}

/** One real Postgres for the whole run, or the cluster that CITUS_URL names. Each test file gets its own database. */
export default async function startPostgres({ provide }) {
  if (process.env.CITUS_URL) return borrowCitus(process.env.CITUS_URL, provide);
  const folder = temporaryFolder();
  const postgres = await acquireEmbeddedPostgres(folder, crypto.randomUUID());
  provide("databaseHost", { url: postgres.url, prefix, nodes: [] });
  return async () => {
    await postgres.release();
    rmSync(folder, { recursive: true });
  };
}
