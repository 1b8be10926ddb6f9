// Each file in the folder was written by a released version, and is never made again. Their keys sign nothing else.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { signIn } from "@/lib/access/sessions";
import { root } from "../../scripts/support/run.js";
import { runCommand, temporaryFolder } from "../../scripts/support/server.js";
import { execution, observation } from "../support/builders";
import { keyClient } from "../support/client";
import { contentOf, fillStore } from "../support/full-store";
import { createDatabase, createEmptyDatabase, startApi } from "../support/server";

const FOLDER = join(root, "test/fixtures/stores");
const ATTESTARY_PUBLIC_URL = "https://attestary.example";
const newest = JSON.parse(readFileSync("db/migrations/meta/_journal.json", "utf8")).entries.at(-1).tag;

/** What these answer follows the clock or the program, not only the store. */
const CHANGING = /overview|timeline|root-causes|shared?s?[/?]|public-links|openapi|schemas|units|well-known/;
/** These are audited, so reading them would grow the log that other answers quote. */
const AUDITED = /redacted|export/;

async function keepStore(file: string) {
  const DATABASE_URL = await createDatabase();
  const server = await startApi({ DATABASE_URL, ATTESTARY_PUBLIC_URL });
  const { project, member, paths, content } = await fillStore(server, DATABASE_URL);
  await runCommand(["backup", `${file}.backup`, "--data-dir", server.dataDir], { env: { DATABASE_URL } });
  const answers = {};
  for (const path of paths.filter((one) => !CHANGING.test(one) && !AUDITED.test(one))) {
    const { status, body, text } = await project.get(path);
    answers[path] = { status, content: body ?? text };
  }
  const rowCounts = Object.fromEntries(Object.entries(content).map(([name, rows]) => [name, rows.length]));
  writeFileSync(
    `${file}.json.gz`,
    gzipSync(JSON.stringify({ key: project.key, member, rowCounts, answers })),
  );
}

if (process.env.KEEP_STORE && !existsSync(join(FOLDER, `${newest}.backup`)))
  await keepStore(join(FOLDER, newest));

const kept = readdirSync(FOLDER).flatMap((file) => /^(.*)\.backup$/.exec(file)?.[1] ?? []);

test("a store of the newest migration is kept; KEEP_STORE=1 makes it", () => {
  expect(kept).toContain(newest);
});

// A backup is loaded into plain Postgres, and a cluster is distributed afterwards.
describe.skipIf(process.env.CITUS_URL).each(kept)("the store kept at %s", async (name) => {
  const { key, member, rowCounts, answers } = JSON.parse(
    gunzipSync(readFileSync(join(FOLDER, `${name}.json.gz`))).toString(),
  );
  const [DATABASE_URL, dataDir] = [await createEmptyDatabase(), temporaryFolder()];
  const command = (...words: string[]) =>
    runCommand([...words, "--data-dir", dataDir], { env: { DATABASE_URL } });
  const restored = await command("restore", join(FOLDER, `${name}.backup`), "--continue-logs");
  const server = await startApi({ DATABASE_URL, ATTESTARY_PUBLIC_URL }, dataDir);
  const api = keyClient(server.url, key);

  test("opens with every row, and gives every answer that it gave then", async () => {
    expect(restored).toMatchObject({ status: 0, stderr: "" });
    const content = await contentOf(DATABASE_URL);
    for (const [table, count] of Object.entries(rowCounts))
      expect(content[table].length, table).toBeGreaterThanOrEqual(count);
    expect(Object.keys(answers).length).toBeGreaterThan(30);
    for (const [path, then] of Object.entries(answers)) {
      const { status, body, text } = await api.get(path);
      // Later versions may add to an answer.
      expect({ status, content: body ?? text }, path).toMatchObject(then);
    }
  });

  test("lets its member in, takes more, and passes the audit", async () => {
    expect(await signIn(server.context, "test", member)).not.toEqual([]);
    expect((await api.post("/api/v1/signals", observation())).body.accepted).toBe(1);
    expect((await api.post("/v1/cer/ai/certify", execution())).status).toBe(200);
    expect(await command("audit")).toMatchObject({ status: 0 });
  });
});
