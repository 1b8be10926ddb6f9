// Every page under app/ is opened, so a new one is covered unasked, or fails for want of its parameters.
import { readdirSync } from "node:fs";
import { join as joinPath } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { root } from "../scripts/support/run.js";
import { runCommand } from "../scripts/support/server.js";
import { sealed } from "../test/support/builders";
import { keyClient } from "../test/support/client";
import { expect, PASSWORD, test, withServer } from "./fixtures";

const SCREENS = [
  { viewport: { width: 1440, height: 900 }, colorScheme: "light" },
  { viewport: { width: 390, height: 844 }, colorScheme: "dark" },
] as const;

const PATTERNS = readdirSync(joinPath(root, "app"), { recursive: true })
  .filter((file) => file.endsWith("page.tsx"))
  .map((file) => `/${file.replace(/\([^)]*\)\/|\/?page\.tsx$/g, "")}`)
  .sort();

const SAMPLE = "sample-data";
const IN_PROJECT = "/projects/[project]";
const MISSING = "none";
/** One only redirects. The others are seen on the way in, since they redirect or end once there is a session. */
const SEEN_FIRST = ["/", "/sign-in", "/setup"];

/** The views of each page that has more than one, or needs values. What fills no slot of the path is the query. */
async function prepareViews(api, invitation: string) {
  const first = async (list: string) => (await api.get(`/api/v1/${list}`)).body.items[0];
  const publish = (hash: string, mode: string) => api.post(`/api/v1/records/${hash}/publication`, { mode });
  const { traceId: trace } = await first("traces?error=true");
  const { source, id } = await first("signals?kind=observation");
  const { certificateHash: kept } = await first("records");
  const { certificateHash: erased } = (await api.post("/api/attest", sealed())).body;
  await publish(kept, "redacted");
  await publish(erased, "full");
  await api.post("/api/v1/erasures", { kind: "record", id: erased, reason: "Asked" });
  const share = (await api.post("/api/v1/shares", { traceId: trace })).body;
  const webhook = { name: "Alerts", source: "alertmanager", domain: "shop" };
  const kinds = ["observation", "operational", "context"].map((kind) => ({ kind }));
  const records = [kept, erased].map((hash) => ({ hash }));
  return {
    "/c/[hash]": [...records, { hash: MISSING }],
    "/invite/[token]": [{ token: invitation }, { token: MISSING }],
    "/s/[token]": [{ token: share.url.split("/").at(-1) }, { token: MISSING }],
    [`${IN_PROJECT}/connections/[id]`]: [{ id: (await api.post("/api/v1/connections", webhook)).body.id }],
    [`${IN_PROJECT}/records/[hash]`]: records,
    [`${IN_PROJECT}/root-causes/[id]`]: [{ id: "rc-order-index" }],
    [`${IN_PROJECT}/signals`]: kinds,
    [`${IN_PROJECT}/signals/context/[id]`]: [{ id: (await first("context-collections")).id }],
    [`${IN_PROJECT}/signals/new`]: kinds,
    [`${IN_PROJECT}/signals/observation`]: [{ source, id }],
    [`${IN_PROJECT}/signals/operational/[id]`]: [{ id: "sample-4" }],
    [`${IN_PROJECT}/streams/[stream]`]: [{ stream: (await first("streams")).streamId, table: "true" }],
    [`${IN_PROJECT}/traces/[trace]`]: [
      { trace, span: (await first(`traces/${trace}/spans`)).spanId },
      { trace: MISSING },
    ],
    [`${IN_PROJECT}/traces/[trace]/compare`]: [{ trace, with: trace }],
    [`${IN_PROJECT}/traces/[trace]/preview`]: [{ trace }],
    [`${IN_PROJECT}/traces/[trace]/story`]: [{ trace }],
  };
}

function urlOf(pattern: string, view: Record<string, string>): string {
  const query = new URLSearchParams(view);
  const path = pattern.replace("[project]", SAMPLE).replace(/\[(\w+)\]/g, (_slot, name) => {
    if (!query.has(name)) throw new Error(`Give ${pattern} a view with its ${name} in prepareViews.`);
    query.delete(name);
    return encodeURIComponent(view[name]);
  });
  return query.size > 0 ? `${path}?${query}` : path;
}

/** One load serves both screens. The `page` fixture fails the test on any error in the console. */
async function inspect(page: Page, name: string) {
  for (const { viewport, colorScheme } of SCREENS) {
    const where = `${name} at ${viewport.width}, ${colorScheme}`;
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("html")).toHaveClass(new RegExp(colorScheme));
    // Polled, because a chart takes a frame to follow the window.
    await expect
      .configure({ soft: true })
      .poll(() => page.evaluate(() => document.documentElement.scrollWidth), where)
      .toBeLessThanOrEqual(viewport.width);
    // The legacy mode spares axe a second page for each run; it differs only for frames, and there are none.
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ["violations"] })
      .analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect
      .soft(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        where,
      )
      .toEqual([]);
  }
}

/** The set-up page needs a server that has no admin yet. */
const onNewServer = test.extend({
  newServer: [({}, use) => withServer(["--demo"], use), { timeout: 180_000 }],
  baseURL: ({ newServer }, use) => use(newServer.url),
});

onNewServer(
  "every page loads whole, fits the screen and has no serious accessibility fault",
  async ({ page, newServer: { url, setupLink, dataDir } }) => {
    test.setTimeout(900_000);
    const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
    const failed = [];
    page.on("response", (response) => {
      if (response.status() >= 400 && !response.request().isNavigationRequest()) failed.push(response.url());
    });
    const visit = (address: string, status = 200) =>
      test.step(address, async () => {
        const response = await page.goto(address, { waitUntil: "networkidle" });
        expect
          .soft([response.status(), response.request().redirectedFrom()], address)
          .toEqual([status, null]);
        await inspect(page, address);
      });

    await visit("/sign-in");
    await visit(setupLink);
    await page.getByLabel("Your name").fill("Admin");
    await page.getByLabel("Email").fill("admin@example.com");
    await page.getByLabel("Password").fill(PASSWORD);
    await press("Create admin");
    await expect(page.getByRole("heading", { name: "Send your first data" })).toBeVisible();
    await inspect(page, "an empty project");

    await page.goto(`/projects/${SAMPLE}/settings/members`, { waitUntil: "networkidle" });
    await press("Invite");
    await page.getByLabel("Email").fill("guest@example.com");
    await press("Create link");
    const link = await page.getByText(/\/invite\/inv_/).innerText();
    await inspect(page, "a dialog");
    await press("Close");
    await press("Find anything");
    await page.getByRole("combobox").fill("order");
    await expect(page.getByRole("group", { name: "Root causes" })).toBeVisible();
    await inspect(page, "search");

    const key = await runCommand([
      "key",
      "create",
      "--role",
      "admin",
      "--project",
      SAMPLE,
      "--data-dir",
      dataDir,
    ]);
    const views = await prepareViews(keyClient(url, key.stdout.trim()), link.split("/").at(-1));
    expect(PATTERNS).toEqual(expect.arrayContaining([...SEEN_FIRST, ...Object.keys(views)]));
    for (const pattern of PATTERNS.filter((one) => !SEEN_FIRST.includes(one)))
      for (const view of views[pattern] ?? [{}])
        await visit(urlOf(pattern, view), Object.values(view).includes(MISSING) ? 404 : 200);
    await visit(`/${MISSING}`, 404);
    expect(failed, "what the pages asked for in vain").toEqual([]);
  },
);

test("on a phone the navigation is a drawer, and a chosen theme outlasts a reload", async ({
  page,
  join,
}) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await join("viewer");
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();

  await page.getByRole("button", { name: "Open navigation" }).click();
  await page.getByRole("button", { name: "Theme" }).click();
  await page.getByRole("menuitemradio", { name: "Dark" }).click();
  await page.getByRole("link", { name: "Records" }).click();
  await expect(page.getByRole("heading", { name: "No records yet" })).toBeVisible();
  await expect(page.getByRole("dialog")).toBeHidden();

  await page.reload();
  expect(await background()).not.toBe(light);
});
