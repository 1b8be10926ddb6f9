import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { sql as statement } from "drizzle-orm";
import postgres from "postgres";
import { expect, test } from "vitest";
import { migrateDatabase } from "@/db/migrate";
import * as schema from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { observation, otlp, span } from "../support/builders";
import { createEmptyDatabase, databaseHost, startApi } from "../support/server";

const { sql, context, newProject, anonymous } = await startApi();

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
  const url = await createEmptyDatabase();
  await expect(Promise.all([1, 2, 3].map(() => migrateDatabase(url, "db/migrations")))).resolves.toHaveLength(
    3,
  );
});

test("a database that is not UTF-8 is refused", async () => {
  const url = await createEmptyDatabase(
    "encoding SQL_ASCII locale_provider libc locale 'C' template template0",
  );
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
  const admin = postgres(databaseHost.url, { max: 1 });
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
