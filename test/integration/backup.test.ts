import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import postgres from "postgres";
import { describe, expect, test } from "vitest";
import { migrateDatabase } from "@/db/migrate";
import { parseCheckpoint } from "@/lib/formats/log/checkpoint";
import { isConsistent } from "@/lib/formats/log/merkle";
import { decodeHashes } from "@/lib/formats/log/proof";
import { verifyRecord } from "@/lib/formats/verification/verify";
import { runCommand } from "../../scripts/support/server.js";
import { execution } from "../support/builders";
import { keyClient } from "../support/client";
import { contentOf, fillStore } from "../support/full-store";
import { folder, started } from "../support/processes";
import { createDatabase, createEmptyDatabase, startApi } from "../support/server";

// A backup is loaded into plain Postgres, and a cluster is distributed afterwards.
describe.skipIf(process.env.CITUS_URL)("a backup of a running server", async () => {
  const DATABASE_URL = await createDatabase();
  const source = await startApi({ DATABASE_URL });
  const { project, fromSpan, content: saved } = await fillStore(source, DATABASE_URL);
  const file = join(source.dataDir, "store.backup");
  const made = await runCommand(["backup", file, "--data-dir", source.dataDir], { env: { DATABASE_URL } });

  const restore = (from: string, dataDir: string, url: string | undefined, ...flags: string[]) =>
    runCommand(["restore", from, "--data-dir", dataDir, ...flags], { env: url ? { DATABASE_URL: url } : {} });

  test("is private, and gives back every row and the keys, from an embedded store into an external one", async () => {
    expect([made.status, statSync(file).mode & 0o777]).toEqual([0, 0o600]);
    const [embedded, external, url] = [folder(), folder(), await createDatabase()];
    const again = join(embedded, "again.backup");
    expect((await restore(file, embedded, undefined, "--continue-logs")).stderr).toBe("");
    expect((await runCommand(["backup", again, "--data-dir", embedded])).stderr).toBe("");
    expect((await restore(again, external, url, "--continue-logs")).stderr).toBe("");

    expect(await contentOf(url)).toEqual(saved);
    const keysIn = (dataDir) => JSON.parse(readFileSync(join(dataDir, "secrets/signing-keys.json"), "utf8"));
    expect(keysIn(external)).toEqual(keysIn(source.dataDir));
    expect(await restore(file, external, url)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("already holds projects"),
    });
  });

  test("that is older than the log goes on under a new name, so the log does not fork", async () => {
    const before = (await project.get("/api/v1/log")).body;
    await project.post("/v1/cer/ai/certify", execution());
    const later = await source.newProject();
    const [dataDir, env] = [folder(), { DATABASE_URL: await createDatabase() }];
    expect((await restore(file, dataDir, env.DATABASE_URL)).stdout).toMatch("under a new name");

    const server = await started(dataDir, { env });
    const api = keyClient(server.url, project.key);
    await api.post("/v1/cer/ai/certify", execution());
    const [lost, restored] = [(await project.get("/api/v1/log")).body, (await api.get("/api/v1/log")).body];
    expect([restored.size, restored.root === lost.root, restored.origin === lost.origin]).toEqual([
      lost.size,
      false,
      false,
    ]);
    const { hashes } = (await api.get(`/api/v1/log/consistency?from=${before.size}&to=${restored.size}`))
      .body;
    const [from, to] = [before, restored].map(({ checkpoint }) => parseCheckpoint(checkpoint).value);
    expect(isConsistent(from, to, decodeHashes(hashes))).toBe(true);

    const trusted = [source.context.node.keyDocument];
    expect(verifyRecord((await api.get(`/api/v1/records/${fromSpan}`)).text, { trusted }).verdict).toBe(
      "verified",
    );
    const { stdout: key } = await runCommand(
      ["key", "create", "--project", "new", "--role", "admin", "--data-dir", dataDir],
      { env },
    );
    const originOf = async (client) => (await client.get("/api/v1/log")).body.origin;
    expect(await originOf(keyClient(server.url, key.trim()))).not.toBe(await originOf(later));
    expect((await runCommand(["audit", "--data-dir", dataDir], { env })).status).toBe(0);
  });

  test("that is cut short, or is no backup, is refused and loads nothing", async () => {
    const [dataDir, url] = [folder(), await createDatabase()];
    const damaged = join(dataDir, "damaged");
    for (const content of [readFileSync(file).subarray(0, -20), "timestamp,value\n"]) {
      writeFileSync(damaged, content);
      expect(await restore(damaged, dataDir, url)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(`${damaged} cannot be read`),
      });
    }
    expect(Object.values(await contentOf(url)).flat()).toEqual([]);
  });
});

test("a store or a backup from a newer version is refused, and says so", async () => {
  const url = await createEmptyDatabase();
  await migrateDatabase(url, "db/migrations");
  const future = Date.parse("2100-01-01");
  await expect(migrateDatabase(url, "db/migrations", [future])).rejects.toThrow(
    "backup was written by a newer version",
  );
  const sql = postgres(url, { max: 1 });
  await sql`insert into drizzle.__drizzle_migrations (hash, created_at) values ('', ${future})`;
  await sql.end();
  expect(
    await runCommand(["serve", "--port", "0", "--data-dir", folder()], { env: { DATABASE_URL: url } }),
  ).toMatchObject({
    status: 1,
    stderr:
      "The database that DATABASE_URL names cannot be used: it was written by a newer version of Attestary; upgrade this one.\n",
  });
});
