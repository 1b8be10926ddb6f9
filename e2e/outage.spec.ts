import { rmSync } from "node:fs";
import { acquireEmbeddedPostgres } from "../db/embedded";
import { runCommand, serve, temporaryFolder } from "../scripts/support/server.js";
import { connected } from "../test/support/databases";
import { expect, PASSWORD, signIn, test as base } from "./fixtures";

const test = base.extend({
  /** A server with one admin, and a switch for its database. */
  outage: async ({}, use) => {
    const folder = temporaryFolder();
    const postgres = await acquireEmbeddedPostgres(folder, crypto.randomUUID());
    await connected(postgres.url, (sql) => sql`create database switched`);
    const env = { DATABASE_URL: Object.assign(new URL(postgres.url), { pathname: "switched" }).href };
    const server = await serve(folder, { env });
    const create = "user create --email admin@example.com --project shop --role admin --password-stdin";
    await runCommand([...create.split(" "), "--data-dir", folder], { env, stdin: PASSWORD });
    const setDatabase = (isUp: boolean) =>
      connected(postgres.url, async (sql) => {
        await sql.unsafe(`alter database switched allow_connections ${isUp}`);
        if (!isUp)
          await sql`select pg_terminate_backend(pid) from pg_stat_activity where datname = 'switched'`;
      });
    await use({ url: server.url, setDatabase });
    await server.stop();
    await postgres.release();
    rmSync(folder, { recursive: true });
  },
});

test("while the database is down, pages and forms say so and keep what was typed, and then recover", async ({
  outage: { url, setDatabase },
  context,
}) => {
  // Not the watched page: React reports a failed render in the console.
  const [form, list] = [await context.newPage(), await context.newPage()];
  await form.goto(`${url}/projects/shop/records/new`);
  await signIn(form, "admin@example.com");
  await expect(form.getByRole("heading", { name: "Certify an execution" })).toBeVisible();
  for (const [label, text] of Object.entries({ Model: "helper", Input: "A question", Output: "An answer" }))
    await form.getByLabel(label, { exact: true }).fill(text);
  const certify = form.getByRole("button", { name: "Certify", exact: true });

  await setDatabase(false);
  await certify.click();
  await expect(form.locator("form").getByRole("alert")).toContainText("The database is unavailable");
  await list.goto(`${url}/projects/shop/records`);
  await expect(list.getByRole("heading", { name: "The database is unavailable" })).toBeVisible();

  await setDatabase(true);
  // The pages' pool may still be resting between two attempts to connect.
  await expect
    .poll(async () => (await context.request.get(`${url}/projects/shop/records`)).status())
    .toBe(200);
  await certify.click();
  await expect(form.getByRole("heading", { name: "Verified" })).toBeVisible();
  await list.getByRole("button", { name: "Try again" }).click();
  await expect(list.getByRole("link", { name: "A question" })).toBeVisible();
});
