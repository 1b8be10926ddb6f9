import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { WebSocket } from "ws";
import { acquireEmbeddedPostgres } from "../db/embedded";
import { ACCESS_ENDED } from "../lib/live/schemas";
import { generateKeyFile } from "../lib/records/key-file";
import { runCommand, serve, temporaryFolder } from "../scripts/support/server.js";
import { otlp, sealed, span } from "../test/support/builders";
import { apiClient, keyClient } from "../test/support/client";
import { connected } from "../test/support/databases";
import { chatSpan } from "../test/support/evidence";
import { expect, PASSWORD, signIn, test as base } from "./fixtures";

const EMAIL = "admin@example.com";
const traceId = (number: number) => number.toString(16).padStart(32, "f");

const test = base.extend({
  /** Two processes with a data folder each, started at once on an empty database. */
  pair: [
    async ({}, use) => {
      const [folder, database] = [temporaryFolder(), temporaryFolder()];
      const postgres = await acquireEmbeddedPostgres(database, crypto.randomUUID());
      const env = {
        DATABASE_URL: postgres.url,
        ATTESTARY_SIGNING_KEYS: JSON.stringify(generateKeyFile()),
        ATTESTARY_SESSION_SECRET: crypto.randomUUID(),
        ATTESTARY_SIGN_INS_PER_MINUTE: "3",
      };
      const servers = await Promise.all(["a", "b"].map((name) => serve(join(folder, name), { env })));
      const command = (words: string) => runCommand(words.split(" "), { env });
      const newKey = async (project: string) =>
        (await command(`key create --project ${project} --role admin`)).stdout.trim();
      await use({ a: servers[0], b: servers[1], servers, env, folder, command, newKey });
      const ended = await Promise.all(servers.map((server) => server.stop()));
      await postgres.release();
      for (const made of [folder, database]) rmSync(made, { recursive: true });
      expect(ended.map(({ stderr }) => stderr)).toEqual(["", ""]);
    },
    { scope: "worker", timeout: 180_000 },
  ],
  baseURL: ({ pair }, use) => use(pair.a.url),
});

test("a browser moves freely between replicas, and on one sees what was sent to the other", async ({
  pair: { a, b, env, newKey },
  page,
}) => {
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  // As a balancer might: every form that the first serves is received by the second.
  let forwarded = 0;
  await page.route(`${a.url}/**`, async (route) => {
    if (route.request().method() !== "POST") return route.continue();
    forwarded++;
    const headers = { ...(await route.request().allHeaders()), host: new URL(a.url).host };
    await route.fulfill({
      response: await route.fetch({ url: route.request().url().replace(a.url, b.url), headers }),
    });
  });

  await test.step("either set-up link works on either, and using one ends both", async () => {
    await page.goto(b.setupLink.replace(b.url, a.url));
    const values = { "Your name": "Admin", Email: EMAIL, Password: PASSWORD, "Project name": "Shop" };
    for (const [label, value] of Object.entries(values))
      await page.getByLabel(label, { exact: true }).fill(value);
    await press("Create admin");
    await expect(page.getByRole("heading", { name: "Welcome to Shop" })).toBeVisible();
    expect(forwarded).toBe(1);
    expect(await (await fetch(a.setupLink)).text()).toContain("This link is no longer valid");
  });

  const key = await newKey("shop");
  await test.step("live events cross", async () => {
    await page.goto("/projects/shop/traces");
    await expect(page.getByText("Live", { exact: true })).toBeVisible();
    await keyClient(b.url, key).post("/v1/traces", otlp([span(1, { name: "sent to the other" })]));
    await expect(page.getByRole("table", { name: "Traces" }).getByRole("link")).toHaveText([
      "sent to the other",
    ]);
  });

  await test.step("a key that one revokes is refused by the other at once, and its socket closed", async () => {
    const socket = new WebSocket(`${a.url.replace("http", "ws")}/api/v1/live`, {
      headers: { authorization: `Bearer ${key}` },
    });
    await once(socket, "message");
    const closed = once(socket, "close");
    expect((await keyClient(a.url, key).get("/api/v1/traces")).status).toBe(200);
    await page.goto("/projects/shop/settings/keys");
    await press("Revoke");
    await press("Confirm");
    expect((await closed)[0]).toBe(ACCESS_ENDED);
    expect((await keyClient(a.url, key).get("/api/v1/traces")).status).toBe(401);
  });

  await test.step("a session holds on both, and ends on both", async () => {
    const [{ name, value }] = await page.context().cookies();
    const statuses = () =>
      Promise.all(
        [a, b].map(
          async ({ url }) =>
            (await apiClient(url, { cookie: `${name}=${value}` }).get("/api/v1/traces?project=shop")).status,
        ),
      );
    expect(await statuses()).toEqual([200, 200]);
    await page.getByRole("button", { name: /^Account/ }).click();
    await page.getByRole("menuitem", { name: "Sign out" }).click();
    await page.waitForURL("/sign-in");
    expect(await statuses()).toEqual([401, 401]);
  });

  await test.step("failed sign-ins are counted together", async () => {
    await page.unrouteAll();
    // The minute began with the first sign-in, and must not end in the middle of this step.
    await connected(env.DATABASE_URL, (sql) => sql`update sign_in_attempts set resets_at = now() + '1 hour'`);
    for (const [{ url }, words] of [
      [a, "is wrong"],
      [b, "is wrong"],
      [a, "is wrong"],
      [b, "Too many failed sign-ins"],
    ]) {
      await page.goto(`${url}/sign-in`);
      await signIn(page, EMAIL, "not the password");
      await expect(page.locator("form").getByRole("alert")).toContainText(words);
    }
  });
});

test("concurrent attests and both servers' jobs leave one log, with no gap, fork or repeat", async ({
  pair: { servers, newKey, command, folder },
}) => {
  const key = await newKey("busy");
  const clients = servers.map(({ url }) => keyClient(url, key));
  const witness = ({ url }) =>
    runCommand(["witness", "--state", join(folder, "witness.json")], {
      env: { ATTESTARY_URL: url, ATTESTARY_API_KEY: key },
    });
  await clients[0].post("/api/v1/auto-certification", { enabled: true, quietSeconds: 1 });
  const traces = Array.from({ length: 10 }, (_, n) =>
    [1, 2].map((id) => chatSpan(id, { traceId: traceId(n) })),
  );
  await clients[1].post("/v1/traces", otlp(traces.flat()));

  // Each record goes to both at once, and a witness takes a checkpoint from one while they do.
  const bundles = Array.from({ length: 60 }, () => sealed());
  const [early, ...answers] = await Promise.all([
    witness(servers[0]),
    ...bundles.map((bundle) => Promise.all(clients.map((client) => client.post("/api/attest", bundle)))),
  ]);
  // With no public URL, each links to itself.
  for (const [first, second] of answers)
    expect([first.status, first.text.replaceAll(servers[0].url, servers[1].url)]).toEqual([200, second.text]);
  await expect.poll(async () => (await clients[0].all("/api/v1/records")).length).toBe(80);

  expect([early.status, (await witness(servers[1])).status]).toEqual([0, 0]);
  const { stdout } = await command("audit --project busy --json");
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, records: 80, findings: [] });
});

test("a replica that is set up wrongly is told so at start, in one sentence", async ({
  pair: { env, folder },
}) => {
  const refusal = async (setting: string) => {
    const dataDir = join(folder, setting);
    const ended = await runCommand(["serve", "--port", "0", "--data-dir", dataDir], {
      env: { ...env, [setting]: "" },
    });
    expect([ended.status, ended.stdout]).toEqual([1, ""]);
    expect(ended.stderr).toMatch(new RegExp(`^Another server .* the same ${setting} \\(.*\\.\\n$`));
  };
  await Promise.all(["ATTESTARY_SIGNING_KEYS", "ATTESTARY_SESSION_SECRET"].map(refusal));

  const odd = await serve(join(folder, "odd"), {
    env: { ...env, ATTESTARY_PUBLIC_URL: "https://evidence.example.com" },
  });
  expect((await odd.stop()).stderr).toMatch(/^Another server .* another ATTESTARY_PUBLIC_URL.*\.\n$/);
});
