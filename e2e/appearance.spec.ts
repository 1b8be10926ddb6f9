import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { sealed } from "../test/support/builders";
import { expect, test } from "./fixtures";

const SCREENS = [
  { viewport: { width: 1440, height: 900 }, colorScheme: "light" },
  { viewport: { width: 390, height: 844 }, colorScheme: "dark" },
] as const;

/** Each area's pages in the sample project. A path with no leading slash is under the project. */
const AREAS = {
  "the project": async () => [
    ...["", "?guide=true", "connections", "traces/none"],
    ...["/new-project", "/verify", "/api-reference"],
  ],
  settings: async () => [
    "/account",
    "settings",
    ...["members", "keys", "links", "data", "audit"].map((tab) => `settings/${tab}`),
  ],
  async erasure(api) {
    const { certificateHash } = (await api.post("/api/attest", sealed())).body;
    const { url } = (await api.post(`/api/v1/records/${certificateHash}/publication`, { mode: "full" })).body;
    await api.post("/api/v1/erasures", { kind: "record", id: certificateHash, reason: "Asked" });
    return [`records/${certificateHash}`, url, "/invite/none"];
  },
  "signals and streams": async (api) => [
    ...["observation", "operational", "context"].flatMap((kind) => [
      `signals?kind=${kind}`,
      `signals/new?kind=${kind}`,
    ]),
    ...["signals/import", "streams"],
    await api.get("/api/v1/signals?kind=observation&limit=1").then(
      ({
        body: {
          items: [{ source, id }],
        },
      }) => `signals/observation?${new URLSearchParams({ source, id })}`,
    ),
    `streams/${(await api.all("/api/v1/streams"))[0].streamId}?table=true`,
  ],
  triage: async (api) => [
    ...["signals/operational/sample-4", "root-causes", "root-causes/rc-order-index"],
    `signals/context/${(await api.all("/api/v1/context-collections"))[0].id}`,
    `connections/${(await api.post("/api/v1/connections", { name: "Alerts", source: "alertmanager", domain: "shop" })).body.id}`,
  ],
  async traces(api) {
    const [{ traceId }] = await api.all("/api/v1/traces?error=true");
    const [{ spanId }] = await api.all(`/api/v1/traces/${traceId}/spans`);
    return [
      ...["traces", "traces/import", `traces/${traceId}?span=${spanId}`],
      ...[
        `traces/${traceId}/compare?with=${traceId}`,
        `traces/${traceId}/preview`,
        `traces/${traceId}/story`,
      ],
      (await api.post("/api/v1/shares", { traceId })).body.url,
    ];
  },
  async records(api) {
    const [{ certificateHash }] = await api.all("/api/v1/records");
    return [
      ...["records", "records/new", "records/log", `records/${certificateHash}`],
      (await api.post(`/api/v1/records/${certificateHash}/publication`, { mode: "redacted" })).body.url,
    ];
  },
};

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

for (const [area, pathsOf] of Object.entries(AREAS)) {
  test(`the pages of ${area} fit the screen and have no serious accessibility fault`, async ({
    page,
    join,
  }) => {
    const { home, api } = await join("admin", "sample-data");
    for (const path of await pathsOf(api)) {
      const url = /^(\/|http)/.test(path) ? path : `${home}/${path}`.replace(/\/(\?|$)/, "$1");
      const response = await page.goto(url, { waitUntil: "networkidle" });
      expect.soft(response.status(), url).toBe(path.endsWith("/none") ? 404 : 200);
      await inspect(page, url);
    }
  });
}

test("so do signing in and the search box", async ({ page, join }) => {
  await page.goto("/sign-in", { waitUntil: "networkidle" });
  await inspect(page, "/sign-in");
  await join("viewer", "sample-data");
  await page.getByRole("button", { name: "Find anything" }).click();
  await page.getByRole("combobox").fill("order");
  await expect(page.getByRole("group", { name: "Root causes" })).toBeVisible();
  await inspect(page, "search");
});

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
