import { rmSync } from "node:fs";
import { test as base, expect, type Page } from "@playwright/test";
import { createKey } from "../lib/access/create-key";
import { createUser } from "../lib/access/create-user";
import { accessAsOperator } from "../lib/access/project-access";
import { withStore } from "../lib/cli/with-store";
import { readStoreSettings } from "../lib/server/settings";
import { openNode } from "../lib/server/signing-keys";
import { root } from "../scripts/support/run.js";
import { serve, temporaryFolder } from "../scripts/support/server.js";
import { keyClient } from "../test/support/client";

export { expect };
export const PASSWORD = "correct horse battery";

/** The production build on a store of its own, until `use` is done with it. */
export async function withServer(flags: string[], use) {
  const dataDir = temporaryFolder();
  const server = await serve(dataDir, { flags });
  try {
    await use({ ...server, dataDir });
  } finally {
    await server.stop();
    rmSync(dataDir, { recursive: true });
  }
  expect(server.output.stderr, "the server's log").toBe("");
}

/** Collects what would show in red in the console, but for refusals that a test provokes. */
export function watchConsole(page: Page) {
  const errors: string[] = [];
  page.on("pageerror", ({ message }) => errors.push(message));
  page.on("console", (message) => {
    if (message.type() === "error" && !message.text().startsWith("Failed to load resource"))
      errors.push(message.text());
  });
  page.on("request", (request) => {
    if (!/^(http:\/\/127\.0\.0\.1:|data:|blob:)/.test(request.url()))
      errors.push(`Asked another host for ${request.url()}`);
  });
  return errors;
}

export async function signIn(page: Page, email: string, password = PASSWORD) {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

/** The value under a label in a strip of figures or a list of facts. */
export const figure = (page: Page, label: string) => page.locator(`dt:text-is("${label}") + dd`);

/** The preview moves the form's button, and a click that it interrupts misses. */
export const previewShown = (page: Page) => expect(page.getByLabel("The first rows")).toBeVisible();

export const test = base.extend({
  server: [({}, use) => withServer(["--demo"], use), { scope: "worker", timeout: 180_000 }],

  /** The server's store, as its commands open it. Starting a command for each member would take a second. */
  store: [
    ({ server: { dataDir } }, use) => {
      const settings = readStoreSettings({ dataDir }, {});
      return withStore(settings, root, (store) => use({ ...store, node: openNode(settings, root) }));
    },
    { scope: "worker" },
  ],

  baseURL: ({ server }, use) => use(server.url),

  page: async ({ page }, use) => {
    const errors = watchConsole(page);
    await use(page);
    expect(errors, "the browser's console").toEqual([]);
  },

  /** Signs the page in as a new member, by default of a new project. */
  join: async ({ server, store, page }, use) => {
    await use(async (role: string, slug = crypto.randomUUID()) => {
      const email = `${crypto.randomUUID()}@example.com`;
      const context = { ...store, ...(await accessAsOperator(store, slug)) };
      const { key } = await createKey(context, { name: "Tests", role: "admin" });
      await createUser(context, { email, name: "Member", role, password: PASSWORD });
      await page.goto("/sign-in");
      await signIn(page, email);
      await page.waitForURL(`/projects/${slug}`);
      return { email, slug, home: `/projects/${slug}`, api: keyClient(server.url, key) };
    });
  },
});
