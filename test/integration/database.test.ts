import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { sql as statement } from "drizzle-orm";
import postgres from "postgres";
import { expect, inject, test } from "vitest";
import { migrateDatabase } from "@/db/migrate";
import * as schema from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { observation, otlp, span } from "../support/builders";
import { createDatabase, startApi } from "../support/server";

const { sql, context, newProject, anonymous } = await startApi();

test("project_id leads every key of every tenant table, and there are no triggers, so that it can be sharded", async () => {
  const keys = await sql`
    select conrelid::regclass::text as table, contype, first.attname as leads, confrelid::regclass::text as target
    from pg_constraint
    join pg_attribute tenant on tenant.attrelid = conrelid and tenant.attname = 'project_id'
    join pg_attribute first on first.attrelid = conrelid and first.attnum = conkey[1]
    where contype in ('p', 'u', 'f')`;
  expect(keys.filter(({ leads, target }) => leads !== "project_id" && target !== "users")).toEqual([]);

  const indexes = await sql`
    select indexrelid::regclass::text as name, first.attname as leads from pg_index
    join pg_attribute tenant on tenant.attrelid = indrelid and tenant.attname = 'project_id'
    join pg_attribute first on first.attrelid = indrelid and first.attnum = indkey[0]
    where indisunique`;
  expect(indexes.filter(({ leads }) => leads !== "project_id")).toEqual([]);

  const tables = await sql`
    select tablename from pg_tables where schemaname = 'public'
    except select table_name from information_schema.columns where column_name = 'project_id' order by 1`;
  const serverWide = tables.map(({ tablename }) => tablename);
  expect(serverWide).toEqual(["accounts", "projects", "sessions", "setup_links", "users", "verifications"]);
  expect(await sql`select tgname from pg_trigger where not tgisinternal`).toEqual([]);
});

test("the migrations leave nothing of the schema out", async () => {
  const { generateDrizzleJson, generateMigration } = createRequire(import.meta.url)("drizzle-kit/api");
  const latest = readdirSync("db/migrations/meta")
    .filter((name) => name.endsWith("_snapshot.json"))
    .sort()
    .at(-1);
  const migrated = JSON.parse(readFileSync(`db/migrations/meta/${latest}`, "utf8"));
  expect(
    await generateMigration(migrated, generateDrizzleJson(schema, migrated.id, undefined, "snake_case")),
  ).toEqual([]);
});

test("several processes can migrate at once", async () => {
  const url = await createDatabase();
  await expect(Promise.all([1, 2, 3].map(() => migrateDatabase(url, "db/migrations")))).resolves.toHaveLength(
    3,
  );
});

test("a database that is not UTF-8 is refused", async () => {
  const url = await createDatabase("encoding SQL_ASCII locale_provider libc locale 'C' template template0");
  await expect(migrateDatabase(url, "db/migrations")).rejects.toThrow("UTF8 is needed");
});

test("a transaction that loses a deadlock is run again", async () => {
  let runs = 0;
  let bothHoldOne: () => void;
  const barrier = new Promise<void>((resolve) => (bothHoldOne = resolve));
  const lockBoth = (first: number, second: number) =>
    inTransaction(context.db, async (tx) => {
      await tx.execute(statement`select pg_advisory_xact_lock(${first})`);
      if (++runs === 2) bothHoldOne();
      await barrier;
      await tx.execute(statement`select pg_advisory_xact_lock(${second})`);
    });
  await Promise.all([lockBoth(1, 2), lockBoth(2, 1)]);
  expect(runs).toBe(3);
});

test("while the database is shutting down or gone, writers are told to retry", async () => {
  const api = await newProject();
  const [{ name }] = await sql`select current_database() as name`;
  const admin = postgres(inject("postgresUrl"), { max: 1 });
  await admin`alter database ${admin(name)} allow_connections false`;
  await admin`select pg_terminate_backend(pid, 10000) from pg_stat_activity where datname = ${name}`;

  const answers = [
    await anonymous.get("/healthz"),
    await api.post("/api/v1/signals", observation()),
    await api.post("/v1/traces", otlp([span(1)])),
  ];
  expect(answers.map(({ status, headers }) => `${status} ${headers.get("retry-after")}`)).toEqual([
    "503 5",
    "503 5",
    "503 5",
  ]);

  await admin`alter database ${admin(name)} allow_connections true`;
  await admin.end();
  await expect
    .poll(async () => (await api.post("/api/v1/signals", observation())).status, { timeout: 60_000 })
    .toBe(200);
});
