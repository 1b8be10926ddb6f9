import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./fixtures";

const SCREENS = [
  { name: "a desktop, light", viewport: { width: 1440, height: 900 }, colorScheme: "light" },
  { name: "a phone, dark", viewport: { width: 390, height: 844 }, colorScheme: "dark" },
];

for (const { name, ...screen } of SCREENS) {
  test.describe(`on ${name}`, () => {
    test.use(screen);

    test("every page fits the screen and has no serious accessibility fault", async ({ page, join }) => {
      const { home, api } = await join("admin", "sample-data");
      const [{ traceId }] = await api.all("/api/v1/traces?error=true");
      const [{ spanId }] = await api.all(`/api/v1/traces/${traceId}/spans`);
      const [{ certificateHash }] = await api.all(`/api/v1/records?traceId=${traceId}`);
      const [{ streamId }] = await api.all("/api/v1/streams");
      const share = (await api.post("/api/v1/shares", { traceId })).body;
      const published = (
        await api.post(`/api/v1/records/${certificateHash}/publication`, { mode: "redacted" })
      ).body;
      const inProject = [
        ...[
          "",
          "/signals",
          "/signals?kind=operational",
          "/signals/new",
          "/signals/import",
          "/streams",
          "/traces",
        ],
        ...["/records", "/records/new", "/records/log", "/settings", "/traces/none"],
        ...["/signals?kind=context", "/signals/new?kind=operational", "/signals/new?kind=context"],
        ...[
          "/signals/operational/sample-4",
          "/root-causes",
          "/root-causes/rc-order-index",
          "/connections",
          "/traces/import",
        ],
        ...["members", "keys", "links", "audit"].map((tab) => `/settings/${tab}`),
        `/streams/${streamId}?table=true`,
        `/traces/${traceId}/compare?with=${traceId}`,
        `/traces/${traceId}/preview`,
        `/traces/${traceId}?span=${spanId}`,
        `/records/${certificateHash}`,
      ];

      for (const path of [
        ...inProject.map((path) => home + path),
        "/new-project",
        "/account",
        "/verify",
        share.url,
        published.url,
      ]) {
        await page.goto(path, { waitUntil: "networkidle" });
        const { violations } = await new AxeBuilder({ page }).analyze();
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        expect
          .soft(
            serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
            path,
          )
          .toEqual([]);
        expect
          .soft(await page.evaluate(() => document.documentElement.scrollWidth), path)
          .toBeLessThanOrEqual(screen.viewport.width);
      }
    });
  });
}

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
