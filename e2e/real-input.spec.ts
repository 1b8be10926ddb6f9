import { expectations, hasSharedData, NO_SHARED_DATA, sharedPath } from "../test/support/shared-data";
import { expect, figure, previewShown, test } from "./fixtures";

test.skip(!hasSharedData, NO_SHARED_DATA);

test("a public temperature series charts with its published figures, and zooms", async ({ page, join }) => {
  const file = "nab/ambient_temperature_system_failure.csv";
  const { rows, min, max, mean } = Object.fromEntries(expectations("signals", "series"))[file];
  const { home } = await join("editor");
  await page.goto(`${home}/signals/import`);
  await expect(page.getByLabel("File", { exact: true })).toBeEnabled();
  await page.getByLabel("File", { exact: true }).setInputFiles(sharedPath(`signals/${file}`));
  await page.getByLabel("Stream", { exact: true }).fill("com.example:office/ambient 100%");
  await previewShown(page);
  await page.getByRole("button", { name: "Import" }).click();
  await page.getByRole("link", { name: "Open the stream" }).click();

  await expect(figure(page, "Count")).toHaveText(rows.toLocaleString("en-US"));
  for (const [label, value] of Object.entries({ Minimum: min, Maximum: max, Mean: mean })) {
    await expect(figure(page, label)).toHaveText(value.toPrecision(6));
    expect(Number(await figure(page, label).getAttribute("title"))).toBeCloseTo(value, 6);
  }
  const line = page.locator(".recharts-line-curve");
  expect((await line.getAttribute("d")).split("L").length).toBeGreaterThan(300);

  const { x, y, width } = await line.boundingBox();
  await page.mouse.move(x + width * 0.4, y + 50, { steps: 3 });
  await expect(page.getByText(/^Mean of \d+ values/)).toBeVisible();
  await page.mouse.down();
  await page.mouse.move(x + width * 0.6, y + 50, { steps: 5 });
  await expect(page.locator(".recharts-reference-area-rect")).toBeVisible();
  await page.mouse.up();
  await expect(page).toHaveURL(/from=2013-11.*to=2014-01/);
  await page.reload();
  await expect(figure(page, "Count")).toHaveText(/^1,\d{3}$/);
  await expect(figure(page, "Maximum")).toHaveText(max.toPrecision(6));
});

test("the vendor's records get the right verdicts on the public page", async ({ page }) => {
  await page.goto("/verify");
  await expect(page.getByLabel("Record file")).toBeEnabled();
  const verdict = page.getByRole("region", { name: "Verdict" }).getByRole("heading");
  for (const [file, expected] of [
    ["upstream/demo-bundle.json", "Intact"],
    ["derived/output-edited.json", "Failed"],
    ["derived/wrong-bundle-type.json", "Unsupported"],
    ["upstream/signed-governed-step-1.json", "Intact"],
  ]) {
    await page.getByLabel("Record file").setInputFiles(sharedPath(`cer/${file}`));
    await expect(verdict).toHaveText(expected);
  }
  await page.getByLabel("Key document").setInputFiles(sharedPath("cer/upstream/node-keys.json"));
  await expect(verdict).toHaveText("Verified");
});
