import { readFile } from "node:fs/promises";
import { observation, STREAM, ticket } from "../test/support/builders";
import { apiClient } from "../test/support/client";
import { expect, figure, test } from "./fixtures";

const at = (minute: number) => new Date(Date.UTC(2026, 2, 1, 12, minute)).toISOString();

test("a chart zooms down to raw points, marks quality and alerts, and shows where a point came from", async ({
  page,
  join,
}) => {
  const { home, api } = await join("viewer");
  const points = Array.from({ length: 2000 }, (_, n) =>
    observation({
      timestamp: at(n),
      value: n === 1000 ? 500 : n % 10,
      subject: n % 2 ? "odd" : "even",
      quality: n === 1000 ? "SUSPECT" : "OK",
    }),
  );
  await api.post("/api/v1/signals", [...points, ticket({ observed_at: at(1001) })]);
  await page.goto(`${home}/streams/${STREAM}`);
  await expect(page.getByText(/The line is the mean of each/)).toBeVisible();
  await expect(
    page.locator(".recharts-line [data-quality=suspect], .recharts-line-dots [data-quality=suspect]"),
  ).toHaveCount(1);
  await expect(page.locator(".recharts-reference-line-line")).toHaveCount(1);

  const { x, y, width } = await page.locator(".recharts-line-curve").boundingBox();
  await page.mouse.move(x + width * 0.45, y + 50, { steps: 3 });
  await expect(page.getByText(/^Mean of \d+ values/)).toBeVisible();
  await page.mouse.down();
  await page.mouse.move(x + width * 0.55, y + 50, { steps: 5 });
  await expect(page.locator(".recharts-reference-area-rect")).toBeVisible();
  await page.mouse.up();
  await expect(page.getByText(/Each point is one observation/)).toBeVisible();
  await expect(figure(page, "Maximum")).toHaveText("500 m");

  await page.getByLabel("Subject").fill("odd");
  await expect(figure(page, "Maximum")).toHaveText("9 m");
  await page.getByRole("button", { name: "Table" }).click();
  await expect(page.getByRole("row").nth(1)).toContainText(
    `oddcom.example:tests${points[0].data.provenance_id}`,
  );

  await page.goto(`${home}/streams/${STREAM}?from=${at(9)}&to=${at(0)}`);
  await expect(figure(page, "Count")).toHaveText("10");
});

test("an overlay shares the axis only if its unit converts, and a preset follows new points", async ({
  page,
  join,
}) => {
  const { home, api } = await join("viewer");
  const now = (fields) => observation({ timestamp: new Date(Date.now() - 1000).toISOString(), ...fields });
  await api.post("/api/v1/signals", [
    observation(),
    now({}),
    now({ stream_id: "com.example:depth", unit: "cm" }),
    now({ stream_id: "com.example:heat", unit: "Cel" }),
  ]);
  await page.goto(`${home}/streams/${STREAM}`);
  await expect(page.getByRole("list", { name: "Legend" })).toBeVisible();
  await page.getByRole("button", { name: "1h" }).click();
  for (const id of ["com.example:depth", "com.example:heat"])
    await page.getByLabel("Overlay a stream").selectOption(id);
  await expect(page.getByRole("list", { name: "Legend" })).toHaveText([
    `${STREAM}, in mcom.example:depth, converted from cm`,
    "com.example:heat, in °C",
  ]);
  await expect(figure(page, "Count")).toHaveText("1");
  await api.post("/api/v1/signals", now({}));
  await expect(figure(page, "Count")).toHaveText("2", { timeout: 20_000 });
});

test("signals are searched, exported, changed in bulk, grouped and remedied", async ({ page, join }) => {
  const { home, api } = await join("editor");
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  await api.post(
    "/api/v1/signals",
    ["Café is closed", "CAFE menu <b>gone</b>", "Other"].map((summary) => ticket({ summary })),
  );
  await page.goto(`${home}/signals?kind=operational`);
  await expect(page.getByLabel("Signals over time, by severity")).toBeVisible();
  await page.getByLabel("Select Other").check();
  await press("Ignore");
  await expect(page.getByRole("row", { name: "Other" })).toContainText("Ignored");

  await page.getByLabel("Search").fill("cafe");
  await expect(page.getByRole("row")).toHaveCount(3);
  await press("Export");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: "JSON Lines" }).click(),
  ]);
  expect((await readFile(await download.path(), "utf8")).trim().split("\n")).toHaveLength(2);

  await page.getByLabel("Select all").check();
  await press("Group");
  await page.getByLabel("Title").fill("Stale opening hours");
  await press("Create root cause");
  await expect(figure(page, "Signals")).toHaveText("2");
  await press("Mark as active");
  await press("Link a remediation");
  await page.getByLabel("Title").fill("Refresh them nightly");
  await page.getByLabel("Owning team").fill("web");
  await press("Propose");
  for (const status of ["approved", "in progress", "deployed"]) await press(`Mark as ${status}`);
  await page.getByLabel("Deployed", { exact: true }).fill("2026-03-02T00:00");
  await press("Save");
  await expect(figure(page, "Before")).toContainText("2 signals in 7 d");
  await expect(figure(page, "Change")).toHaveText("100% fewer");

  await page.getByRole("link", { name: "CAFE menu <b>gone</b>" }).click();
  await expect(figure(page, "Root cause")).toHaveText("Stale opening hours");
  await press("Archive");
  await expect(page.getByRole("button", { name: "Archive", exact: true })).toBeHidden();
});

test("an admin connects a webhook and sees its deliveries", async ({ page, join }) => {
  const { home } = await join("admin");
  await page.goto(`${home}/connections`, { waitUntil: "networkidle" });
  await page.getByRole("button", { name: "New connection" }).click();
  await page.getByLabel("Name").fill("Production alerts");
  await page.getByRole("button", { name: "Create connection" }).click();
  const shown = (name: string) => page.getByRole("group", { name }).locator("pre").innerText();
  const sender = apiClient(await shown("webhook URL"));
  const body = { alerts: [{ status: "resolved", labels: { alertname: "Disk full", instance: "db-2" } }] };
  await sender.post("", body);
  await sender.post("", body, { authorization: `Bearer ${await shown("secret")}` });
  await page.getByRole("button", { name: "Close" }).click();
  await page.getByRole("link", { name: "Production alerts" }).click();
  await expect(page.getByRole("list", { name: "Deliveries" }).getByRole("listitem")).toContainText([
    "1 new",
    "Unauthorised",
  ]);
  await page.goto(`${home}/signals?kind=operational`);
  await expect(page.getByRole("row", { name: "Disk full" })).toContainText(/\(resolved\).*db-2/);
});
