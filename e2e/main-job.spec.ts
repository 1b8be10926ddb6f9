import { readFileSync } from "node:fs";
import { observation, sealed } from "../test/support/builders";
import { keyClient } from "../test/support/client";
import { exportTrace, PRIVATE_PROMPT } from "../test/support/opentelemetry";
import { expect, figure, PASSWORD, previewShown, test as base, watchConsole, withServer } from "./fixtures";

const STREAM = "com.example.shop:refunds";
const CSV = "timestamp,value\n2026-03-01 09:00:00,10\n2026-03-01 10:00:00,30\n2026-03-01 11:00:00,20\n";

const test = base.extend({ freshServer: ({}, use) => withServer([], use) });

test("a new user goes from the set-up link to a verified record and a shared trace", async ({
  freshServer,
  page,
  browser,
}) => {
  const go = (section: string) =>
    page
      .getByRole("navigation", { name: "Project" })
      .getByRole("link", { name: section, exact: true })
      .click();
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const field = (label: string) => page.getByLabel(label, { exact: true });
  const outsider = await browser.newPage();
  const outsiderErrors = watchConsole(outsider);

  const key = await test.step("creates the first admin and a key", async () => {
    await page.goto(freshServer.setupLink);
    await field("Your name").fill("Admin");
    await field("Email").fill("admin@example.com");
    await field("Password").fill(PASSWORD);
    await field("Project name").fill("Shop");
    await press("Create admin");
    await expect(page.getByRole("heading", { name: "Welcome to Shop" })).toBeVisible();

    await outsider.goto(freshServer.setupLink);
    await expect(outsider.getByRole("heading", { name: "This link is no longer valid" })).toBeVisible();

    await go("Settings");
    await page.getByRole("link", { name: "Keys", exact: true }).click();
    await press("New key");
    await field("Name").fill("Refund bot");
    await press("Create key");
    const shown = await page.getByRole("group", { name: "API key" }).locator("pre").innerText();
    await press("Close");
    return shown;
  });
  const api = keyClient(freshServer.url, key);

  await test.step("1. signals come by API, by file and by form, and are charted", async () => {
    expect(
      (await api.post("/api/v1/signals", observation({ stream_id: STREAM, unit: "1", value: 40 }))).body
        .accepted,
    ).toBe(1);

    await go("Streams");
    await page.getByRole("link", { name: STREAM }).click();
    await expect(figure(page, "Count")).toHaveText("1");
    await page.getByRole("link", { name: "Import a file" }).click();
    await field("File").setInputFiles({
      name: "refunds.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(CSV),
    });
    await previewShown(page);
    await press("Import");
    await expect(page.getByRole("status")).toContainText("3 imported");
    await page.getByRole("link", { name: "Open the stream" }).click();
    await expect(figure(page, "Count")).toHaveText("4");

    await page.getByRole("link", { name: "Submit a signal" }).click();
    await field("Value").fill("50");
    await field("Time").fill("2026-03-01T08:00");
    await press("Submit signal");
    await page.getByRole("link", { name: "Open the stream" }).click();

    for (const [label, value] of Object.entries({ Count: "5", Minimum: "10", Maximum: "50", Mean: "30" })) {
      await expect(figure(page, label)).toHaveText(value);
    }
    await expect(page.locator(".recharts-line-dots circle")).toHaveCount(5);
    // Eight in the morning in New York.
    await expect(page.locator('time[datetime="2026-03-01T13:00:00Z"]')).toHaveText("Mar 1, 2026, 08:00:00");
  });

  const packageText = await test.step("2. executions are certified by form and by API", async () => {
    await go("Records");
    await page.getByRole("link", { name: "Certify an execution" }).click();
    // The list that is being left has a filter named Model too.
    await expect(page.getByRole("heading", { name: "Certify an execution" })).toBeVisible();
    await field("Model").fill("helper");
    await field("Input").fill("May I have a refund?");
    await field("Output").fill("Refund approved.");
    await press("Add a signal");
    await field("Type").fill("approval");
    await field("Source").fill("review-queue");
    await field("Payload").fill('{"ticket": 4711}');
    await press("Certify");

    await expect(page.getByRole("heading", { name: "Verified" })).toBeVisible();
    await expect(page.getByRole("list", { name: "Context signals" })).toContainText(
      /approval.*review-queue.*ticket 4711/,
    );
    await expect(figure(page, "Temperature")).toHaveText("Not reported");
    await press("Download");
    const download = page.waitForEvent("download");
    await page.getByRole("menuitem", { name: /^Package/ }).click();

    const bundle = sealed({ input: "Sent through the API" }, { signals: [{ type: "deploy", source: "ci" }] });
    expect((await api.post("/api/attest", bundle)).status).toBe(200);
    await go("Records");
    await page.getByRole("link", { name: "Sent through the API" }).click();
    await expect(page.getByRole("heading", { name: "Verified" })).toBeVisible();
    return readFileSync(await (await download).path(), "utf8");
  });

  await test.step("3. an outsider verifies the record in the browser, and an edit is caught", async () => {
    await outsider.goto(`${freshServer.url}/verify`);
    await expect(outsider.getByLabel("Record text")).toBeEnabled();
    await outsider.context().setOffline(true);
    const verdict = outsider.getByRole("region", { name: "Verdict" });

    const dataTransfer = await outsider.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "record.json"));
      return transfer;
    }, packageText);
    await outsider.getByLabel("Record file").dispatchEvent("drop", { dataTransfer });
    await expect(verdict).toContainText(/^Verified.*a trusted key signed this very hash/);

    await outsider.getByLabel("Record text").fill(packageText.replace("Refund approved.", "Refund refused."));
    await expect(verdict).toContainText(/^Failed.*The output does not match its hash/);
    await outsider.getByLabel("Record text").fill(packageText.replace('"ticket":4711', '"ticket":4712'));
    await expect(verdict).toContainText(/^Failed.*The certificate hash does not match/);
    await outsider.context().setOffline(false);
  });

  await test.step("4. a trace arrives from OpenTelemetry, and its link opens for the outsider until revoked", async () => {
    await go("Traces");
    await expect(page.getByRole("heading", { name: "No traces yet" })).toBeVisible();
    await exportTrace(freshServer.url, key);
    await page.getByRole("link", { name: "POST /refund" }).click();
    const SPANS = [/POST \/refund.*400 ms/, /chat helper.*200 ms/, /issue refund.*100 ms/];
    await expect(page.getByRole("treeitem")).toHaveText(SPANS);
    await page.getByRole("treeitem", { name: /chat helper/ }).click();
    await expect(page.getByRole("region", { name: "Span details" })).toContainText(PRIVATE_PROMPT);

    await press("Share");
    await press("Create link");
    const link = await page.getByRole("group", { name: "share link" }).locator("pre").innerText();

    const response = await outsider.goto(link, { waitUntil: "networkidle" });
    expect(await response.text()).toContain("issue refund");
    expect(response.headers()).toMatchObject({
      "cache-control": expect.stringContaining("no-store"),
      "x-robots-tag": "noindex",
    });
    await expect(outsider.getByRole("treeitem")).toHaveText(SPANS);
    await outsider.getByRole("treeitem", { name: /chat helper/ }).click();
    await expect(outsider.getByRole("region", { name: "Span details" })).toContainText(
      "gen_ai.usage.input_tokens",
    );
    expect(await outsider.content()).not.toContain(PRIVATE_PROMPT);

    await press("Revoke");
    await press("Confirm");
    await expect(page.getByText("Live links")).toBeHidden();
    expect((await outsider.goto(link)).status()).toBe(404);
    await expect(outsider.getByRole("heading", { name: "This link does not open a trace" })).toBeVisible();
  });

  expect(outsiderErrors).toEqual([]);
  await Promise.all([outsider.close(), page.close()]);
});
