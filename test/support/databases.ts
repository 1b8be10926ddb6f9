import postgres from "postgres";
import { distributeTables } from "../../db/distribute";
import { migrateDatabase } from "../../db/migrate";

/** Where the tests' databases are made. `nodes` are a Citus cluster's, coordinator first, or none. */
export interface Host {
  url: string;
  /** Begins the name of every database of this run. */
  prefix: string;
  nodes: { host: string; port: number }[];
}

export async function connected(url: string, work: (sql: postgres.Sql) => unknown) {
  const sql = postgres(url, { max: 1, onnotice: () => {} });
  try {
    return await work(sql);
  } finally {
    await sql.end();
  }
}

const changed = (url: string, parts: object) => Object.assign(new URL(url), parts).href;

/** Citus leaves it to us to make and drop a database on each of its nodes. */
const onEveryNode = (url: string, { nodes }: Host, work: (sql: postgres.Sql) => unknown) =>
  Promise.all(
    [url, ...nodes.slice(1).map(({ host, port }) => changed(url, { hostname: host, port }))].map((node) =>
      connected(node, work),
    ),
  );

export async function createDatabaseOn(host: Host, options: string) {
  const name = host.prefix + crypto.randomUUID().replaceAll("-", "");
  await onEveryNode(host.url, host, (sql) => sql.unsafe(`create database ${name} ${options}`));
  return changed(host.url, { pathname: name });
}

/** Makes a cluster of a new database, with the nodes of the one that CITUS_URL names. */
export async function joinNodes(url: string, host: Host) {
  await onEveryNode(url, host, (sql) => sql`create extension if not exists citus`);
  const [coordinator, ...workers] = host.nodes;
  await connected(url, async (sql) => {
    await sql`select citus_set_coordinator_host(${coordinator.host}, ${coordinator.port})`;
    for (const worker of workers) await sql`select citus_add_node(${worker.host}, ${worker.port})`;
  });
}

export async function shard(url: string, host: Host) {
  await joinNodes(url, host);
  await migrateDatabase(url, "db/migrations");
  await connected(url, (sql) => distributeTables(sql, { shards: 4 }));
}

export const dropDatabases = (host: Host) =>
  onEveryNode(host.url, host, async (sql) => {
    for (const { datname } of await sql`select datname from pg_database where datname ^@ ${host.prefix}`)
      await sql`drop database ${sql(datname)} with (force)`;
  });
