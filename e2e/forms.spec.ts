import { execution } from "../test/support/builders";
import { expect, previewShown, test } from "./fixtures";

test("errors are tied to their fields, the first takes focus, and dependent fields are checked again", async ({
  page,
  join,
}) => {
  const { home, api } = await join("editor");
  await page.goto(`${home}/signals/new`);
  const [stream, value, tags] = ["Stream", "Value", "Tags"].map((label) =>
    page.getByLabel(label, { exact: true }),
  );
  await tags.fill("[1]");
  await page.getByRole("button", { name: "Submit signal" }).click();

  await expect(stream).toBeFocused();
  await expect(stream).toHaveAccessibleDescription("Stream is required");
  await expect(value).toHaveAccessibleDescription("Value is required, unless the quality is Missing");
  await expect(tags).toHaveAccessibleDescription("Tags must be an object, but is a list");

  await page.getByLabel("Quality").selectOption("MISSING");
  await expect(value).not.toHaveAttribute("aria-invalid");
  await tags.fill("");
  await stream.fill("com.example:gaps");
  await stream.press("Enter");
  await expect(page.getByRole("status")).toContainText("Signal stored");
  expect(await api.all("/api/v1/signals")).toMatchObject([{ data: { value: null, quality: "MISSING" } }]);
});

test("a double click stores one signal, and the next reading is a new one", async ({ page, join }) => {
  const { home, api } = await join("editor");
  await page.goto(`${home}/signals/new?stream=com.example:level`);
  for (const reading of ["1", "2"]) {
    await page.getByLabel("Value").fill(reading);
    await page.getByRole("button", { name: "Submit signal" }).dblclick();
    await expect(page.getByLabel("Value")).toHaveValue("");
    await expect(page.getByLabel("Value")).not.toHaveAttribute("aria-invalid");
  }
  expect((await api.all("/api/v1/signals")).map(({ data }) => data.value).sort()).toEqual([1, 2]);
});

test("a server's error lands on its field, and neither it nor a lost connection loses what was typed", async ({
  page,
  join,
}) => {
  const { home, api } = await join("editor");
  await api.post("/v1/cer/ai/certify", execution({ executionId: "taken" }));
  await page.goto(`${home}/records/new`);
  const typed = { Model: "helper", Input: '{"q": 1}', Output: '"  two spaces"', "Execution id": "taken" };
  for (const [label, text] of Object.entries(typed)) await page.getByLabel(label).fill(text);
  await page.getByLabel("These two are JSON").check();
  for (const type of ["dropped", "kept"]) {
    await page.getByRole("button", { name: "Add a signal" }).click();
    await page.getByLabel("Type").last().fill(type);
    await page.getByLabel("Source").last().fill("form");
  }
  await page.getByRole("button", { name: "Remove signal 1" }).click();
  const certify = page.getByRole("button", { name: "Certify" });

  await page.context().setOffline(true);
  await certify.click();
  await expect(page.locator("form").getByRole("alert")).toContainText("could not be reached");
  await page.context().setOffline(false);

  await certify.click();
  await expect(page.getByLabel("Execution id")).toBeFocused();
  await expect(page.getByLabel("Execution id")).toHaveAccessibleDescription(
    "Execution id is already certified with other content",
  );

  await page.getByLabel("Execution id").fill("free");
  await certify.click();
  await expect(page.getByRole("heading", { name: "Verified" })).toBeVisible();
  const { cer } = (await api.get(`/api/v1/records/${page.url().split("/").at(-1)}`)).body;
  expect(cer).toMatchObject({
    snapshot: { input: { q: 1 }, output: "  two spaces" },
    context: { signals: [{ type: "kept" }] },
  });
});

test("an import that cannot choose a column says so on that field, and lists rejected rows", async ({
  page,
  join,
}) => {
  const { home } = await join("editor");
  await page.goto(`${home}/signals/import?stream=com.example:level`);
  const submit = page.getByRole("button", { name: "Import" });
  await submit.click();
  const file = page.getByLabel("File", { exact: true });
  await expect(file).toHaveAccessibleDescription("File is required");

  await file.setInputFiles({
    name: "a.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("time,low,high\n2026-03-01,1,2\n2026-03-02,1,<b>x</b>"),
  });
  await previewShown(page);
  await submit.click();
  const columns = page.getByRole("group", { name: "Value columns" });
  await expect(columns).toHaveAccessibleDescription(/the file has "time", "low", "high"/);
  await expect(columns).toBeFocused();
  await columns.getByLabel("high").check();
  await submit.click();
  await expect(page.getByRole("status")).toContainText(
    /1 imported, 1 rejected.*Line 3: high is not a number: "<b>x<\/b>"/,
  );
});
