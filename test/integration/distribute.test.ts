import { expect, test } from "vitest";
import { findObstacles, planPlacements } from "@/db/distribute";
import { migrateDatabase } from "@/db/migrate";
import { loadSampleForAdmins } from "@/lib/sample/load-sample";
import { runCommand } from "../../scripts/support/server.js";
import { connected, joinNodes } from "../support/databases";
import { createEmptyDatabase, databaseHost, isCitus, startApi } from "../support/server";

const DATABASE_URL = await createEmptyDatabase();
const server = await startApi({ DATABASE_URL });
const distribute = (flags = [], env = { DATABASE_URL }) => runCommand(["distribute", ...flags], { env });

test("every tenant table's keys allow sharding by project, and every other table is known to be server-wide", async () => {
  const { sql } = server;
  expect(await findObstacles(sql)).toEqual([]);

  const plan = await planPlacements(sql);
  const tables = await sql`select tablename from pg_tables where schemaname = 'public' order by 1`;
  const placedAs = (kind?: string) =>
    tables
      .map(({ tablename }) => tablename)
      .filter((name) => plan.find(({ table }) => table === name)?.kind === kind);
  expect(placedAs("copied")).toEqual(["accounts", "projects", "sessions", "users"]);
  expect(placedAs(undefined)).toEqual(["setup_links", "sign_in_attempts", "verifications"]);
});

test("a table added later is placed after those that it refers to, and each key that forbids sharding is named", async () => {
  const url = await createEmptyDatabase();
  await migrateDatabase(url, "db/migrations");
  await connected(url, async (sql) => {
    await sql.unsafe(`
      create table z_parent (project_id int, id int, code int unique, primary key (project_id, id));
      create table a_child (project_id int, code int references z_parent (code));
      create table outsider (p int, id int, constraint outward foreign key (p, id) references z_parent);
      create trigger quiet before update on a_child for each row execute function suppress_redundant_updates_trigger()`);
    expect((await planPlacements(sql)).slice(0, 2)).toEqual([
      { table: "z_parent", kind: "sharded" },
      { table: "a_child", kind: "sharded" },
    ]);
    expect(await findObstacles(sql)).toEqual([
      "a_child has the trigger quiet",
      "the foreign key a_child_code_fkey can cross projects",
      "the foreign key outward can cross projects",
      "the key z_parent_code_key does not begin with project_id",
    ]);
  });
});

test("without Citus, the command says what is missing", async () => {
  const answers = await Promise.all([distribute(), distribute([], {}), distribute(["--shards", "many"])]);
  expect(answers).toMatchObject([
    { status: 1, stderr: expect.stringContaining("cannot be sharded: it has no Citus") },
    { status: 2, stderr: expect.stringContaining("Set DATABASE_URL") },
    { status: 2, stderr: expect.stringContaining("--shards must be a whole number") },
  ]);
});

test.runIf(isCitus)(
  "a database in use is sharded with all its rows, and a later table by a later run",
  async () => {
    await loadSampleForAdmins(server.context);
    await joinNodes(DATABASE_URL, databaseHost);
    expect((await distribute()).stderr).toContain("stop them all first");
    await server.stop();

    await connected(DATABASE_URL, async (sql) => {
      const plan = await planPlacements(sql);
      const counts = () => Promise.all(plan.map(({ table }) => sql`select count(*) from ${sql(table)}`));
      const before = await counts();
      expect(await distribute(["--shards", "4"])).toMatchObject({ status: 0, stderr: "" });
      expect((await counts()).flat()).toEqual(before.flat());
      expect(await sql`select pg_relation_size('records')::int as bytes`).toMatchObject([{ bytes: 0 }]);

      await sql`create table later (project_id int primary key references projects)`;
      expect((await distribute()).stdout).toMatch(/^later: sharded by project\nEvery/);
      expect(
        await sql`select distinct colocation_id, shard_count::int from citus_tables where citus_table_type = 'distributed'`,
      ).toMatchObject([{ shard_count: 4 }]);
    });
    const audit = await runCommand(["audit", "--data-dir", server.dataDir], { env: { DATABASE_URL } });
    expect(audit.stdout).toMatch(/^sample-data: ok; records in the log: [1-9]/);
  },
);
