import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { runCommand } from "../scripts/support/server.js";
import { ticket } from "../test/support/builders";
import { expect, test } from "./fixtures";

/** Presses Tab until the element has the focus, so it fails for whatever a keyboard cannot reach. */
async function tabTo(target, key = "Tab") {
  await expect(target).toBeEnabled();
  for (let presses = 0; presses < 80; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await target.page().keyboard.press(key);
  }
  throw new Error("The keyboard does not get there.");
}

function keyboardOf(page) {
  return {
    async type(label: string, text: string, scope = page) {
      await tabTo(scope.getByLabel(label, { exact: true }));
      await page.keyboard.type(text);
    },
    async press(name: string, key = "Tab") {
      await tabTo(page.getByRole("button", { name }), key);
      await page.keyboard.press("Enter");
    },
  };
}

test("an observation is submitted by keyboard alone, with a suggested unit", async ({ page, join }) => {
  const { home, api } = await join("editor");
  await page.goto(`${home}/signals/new`);
  const { type, press } = keyboardOf(page);
  await type("Stream", "com.example:oven");
  await type("Value", "180");
  await type("Unit", "celsius");
  await press("Use Cel");
  await press("Add reference");
  await page.keyboard.type("probe");
  await type("Reference 1 id", "p-1");
  await expect(page.getByLabel("JSON preview")).toContainText(
    /"value": 180.*"unit": "Cel"|"unit": "Cel".*"value": 180/s,
  );
  await press("Submit signal");
  await expect(page.getByRole("status")).toContainText("Signal stored");
  expect(await api.all("/api/v1/signals")).toMatchObject([
    { data: { value: 180, unit: "Cel", entity_references: [{ type: "probe", id: "p-1" }] } },
  ]);
});

test("a ticket is submitted by keyboard alone, after the server's error has landed on its field", async ({
  page,
  join,
}) => {
  const { home, api } = await join("editor");
  await api.post("/api/v1/signals", ticket({ id: "taken" }));
  await page.goto(`${home}/signals/new?kind=operational`);
  const { type, press } = keyboardOf(page);
  await type("Summary", "Checkout is slow");
  await type("Severity", "Crit");
  await type("Tags", "billing, p0");
  await type("Signal id", "taken");
  await press("Submit signal");
  await expect(page.getByLabel("Signal id")).toBeFocused();
  await expect(page.getByLabel("Signal id")).toHaveAccessibleDescription(
    "Signal id belongs to another signal",
  );
  await page.keyboard.press("End");
  await page.keyboard.type("-2\n");
  await expect(page.getByRole("status")).toContainText("Signal stored");
  expect(await api.all("/api/v1/signals?kind=operational&q=slow")).toMatchObject([
    { id: "taken-2", severity: "critical", tags: ["billing", "p0"] },
  ]);
});

test("a sequence is built, reordered and submitted by keyboard alone", async ({ page, join }) => {
  const { home, api } = await join("editor");
  await page.goto(`${home}/signals/new?kind=context`);
  const { type, press } = keyboardOf(page);
  await type("Type", "deploy");
  await type("Source", "ci");
  await press("Add a step");
  await page.keyboard.type("approval");
  await type("Source", "review", page.getByRole("group", { name: "Step 1" }));
  await press("Move step 1 up", "Shift+Tab");
  await expect(page.getByRole("button", { name: "Move step 0 up" })).toBeFocused();
  await press("Submit sequence");
  await page.getByRole("link", { name: "Open the collection" }).click();
  await expect(page.getByRole("main").getByRole("listitem")).toContainText(["approval", "deploy"]);
  expect(await api.all("/api/v1/signals?kind=context")).toMatchObject([
    { step: 0, type: "approval" },
    { step: 1, type: "deploy" },
  ]);
});

test("what is copied as curl runs, whatever was typed", async ({ page, join, server }) => {
  const { home, api, slug } = await join("editor");
  const created = await runCommand([
    "key",
    "create",
    "--role",
    "ingest",
    "--project",
    slug,
    "--data-dir",
    server.dataDir,
  ]);
  const key = created.stdout.trim();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto(`${home}/signals/new?kind=operational`);
  const summary = `It's "$(echo no)" \\ \`here\``;
  await page.getByLabel("Summary").fill(summary);
  await page.getByRole("button", { name: "Copy as curl" }).click();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  await promisify(execFile)("bash", ["-c", command], {
    env: { PATH: process.env.PATH, ATTESTARY_API_KEY: key },
  });
  expect(await api.all("/api/v1/signals?kind=operational")).toMatchObject([{ summary }]);
});

test("a time that a clock change skips is explained, and one that it repeats can be chosen", async ({
  page,
  join,
}) => {
  const { home } = await join("editor");
  await page.goto(`${home}/signals/new`);
  const time = page.getByLabel("Time", { exact: true });
  await time.fill("2026-03-08T02:30");
  await page.getByRole("button", { name: "Submit signal" }).click();
  await expect(time).toHaveAccessibleDescription(
    "Time does not exist in America/New_York: clocks go forward past it",
  );
  await time.fill("2026-11-01T01:30");
  await page.getByRole("button", { name: "Use the other" }).click();
  await expect(page.getByLabel("JSON preview")).toContainText('"timestamp": "2026-11-01T06:30:00Z"');
});

test("an ambiguous file is asked about, previewed and imported, and its rejected rows can be downloaded", async ({
  page,
  join,
}) => {
  const { home, api } = await join("editor");
  await page.goto(`${home}/signals/import?stream=com.example:tank`);
  const file = page.getByLabel("File", { exact: true });
  await expect(file).toBeEnabled();
  await expect(page.getByLabel("Date order")).toBeHidden();
  const csv = "Tank levels\n\nZeit;Ort;low;high\n03/04/2025;north;1,5;2\n04/04/2025;south;=1+1;3\n";
  await file.setInputFiles({ name: "tanks.csv", mimeType: "text/csv", buffer: Buffer.from(csv) });
  await expect(page.getByText("A table separated by semicolons")).toBeVisible();
  await expect(page.getByText("Tick the columns that hold the values")).toBeVisible();
  for (const name of ["low", "high"]) await page.getByRole("checkbox", { name }).check();
  await page.getByLabel("Column that names the subject").selectOption("Ort");
  await expect(page.getByText('"03/04/2025" could have its day or its month first')).toBeVisible();
  await page.getByLabel("Date order").selectOption("dmy");
  await expect(page.getByRole("cell", { name: "2025-04-03T00:00:00Z: 1.5, 2" })).toBeVisible();

  await page.getByRole("button", { name: "Import" }).click();
  await expect(page.getByRole("status")).toContainText("3 imported, 1 rejected");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download the rejected rows" }).click(),
  ]);
  expect(await readFile(await download.path(), "utf8")).toMatch(
    /5,1,low,.*is not a number.*04\/04\/2025;south;=1\+1;3/,
  );
  expect((await api.all("/api/v1/streams")).map(({ streamId }) => streamId)).toEqual([
    "com.example:tank.high",
    "com.example:tank.low",
  ]);

  await file.setInputFiles({
    name: "next.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("time,value,unit\n2025-01-01,1,kg"),
  });
  await expect(page.getByText('The column “unit” says "kg", but is not read')).toBeVisible();
  await expect(page.getByLabel("Date order")).toHaveValue("");
});
