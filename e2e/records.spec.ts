import { readFileSync } from "node:fs";
import { execution, observation, sealed, ticket } from "../test/support/builders";
import { newNode } from "../test/support/node";
import { expect, figure, test, watchConsole } from "./fixtures";

const press = (page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).click();

test("stored signals are picked and sealed, and the record is published, looked up and withdrawn", async ({
  page,
  join,
  browser,
}) => {
  const { home, api } = await join("editor");
  await api.post("/api/v1/signals", [observation({ value: 7.25 }), ticket({ summary: "Invoice is wrong" })]);
  await page.goto(`${home}/records/new`);
  for (const [label, text] of Object.entries({
    Model: "helper",
    Input: "Private question",
    Output: "Private answer",
  })) {
    await page.getByLabel(label, { exact: true }).fill(text);
  }
  await press(page, "Pick stored signals");
  await press(page, /^7\.25 m/);
  await press(page, "Tickets and alerts");
  await press(page, /Invoice is wrong/);
  await press(page, "Done: 2 picked");
  await press(page, "Certify");
  await expect(page.getByRole("list", { name: "Context signals" }).getByRole("listitem")).toHaveText([
    /^observation.*value 7\.25/,
    /^support_ticket.*Invoice is wrong/,
  ]);
  // The audit trail has entries in the same log.
  const [{ certificateHash }] = await api.all("/api/v1/records");
  const { index } = (await api.get(`/api/v1/records/${certificateHash}/proof`)).body;
  await expect(figure(page, "Position")).toContainText(`Entry ${index + 1} of`);

  await press(page, "Download");
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: /^Log proof/ }).click();
  expect((await download).suggestedFilename()).toMatch(/\.tlog-proof$/);
  const logProof = readFileSync(await (await download).path(), "utf8");

  await press(page, "Publish");
  await page.getByLabel("What to show").selectOption("redacted");
  await press(page, "Publish record");
  const link = await page.getByRole("group", { name: "public link" }).locator("pre").innerText();

  const outsider = await browser.newPage();
  const errors = watchConsole(outsider);
  const verdict = outsider.getByRole("region", { name: "Verdict" });
  expect(await (await outsider.goto(link)).text()).not.toMatch(/Private (question|answer)|Invoice/);
  await expect(verdict).toContainText("Verified");
  await expect(outsider.getByText(/short or predictable content can be guessed/)).toBeVisible();

  await page.getByLabel("What to show").selectOption("full");
  await press(page, "Change what is shown");
  await expect(page.getByText("Public now: full record")).toBeVisible();
  await outsider.getByRole("link", { name: "Verify" }).click();
  await outsider.getByLabel("Record text").fill(logProof);
  await expect(verdict).toContainText("This hash is in a log that a trusted key signed");
  await outsider.getByLabel("Certificate hash").first().fill(link);
  await press(outsider, "Look up");
  await expect(outsider.getByRole("paragraph").filter({ hasText: "Private answer" })).toBeVisible();

  await press(page, "Withdraw");
  await expect(page.getByText(/^Public now/)).toBeHidden();
  await press(outsider, "Look up");
  await expect(outsider.getByText("No record with this hash is published")).toBeVisible();
  expect((await outsider.goto(link)).status()).toBe(404);
  expect(errors).toEqual([]);
  await outsider.close();
});

test("the list is searched, and a record shows its conversation and the break in its run", async ({
  page,
  join,
}) => {
  const { home, api } = await join("viewer");
  const certify = async (fields) =>
    (await api.post("/v1/cer/ai/certify", execution({ runId: "run", ...fields }))).body.certificateHash;
  const first = await certify({ stepIndex: 0, input: "Opening step" });
  await certify({ stepIndex: 1, prevStepHash: first, input: "Second step" });
  const input = [
    { role: "system", content: "half \ud83d" },
    { role: "user", content: "Where is my <i>parcel</i>?" },
  ];
  await certify({ stepIndex: 3, prevStepHash: "sha256:gone", input, model: "large" });

  await page.goto(`${home}/records`);
  const rows = page.getByRole("table", { name: "Records" }).getByRole("link");
  await page.getByLabel("Search records").fill("step");
  await expect(rows).toHaveText(["Second step", "Opening step"]);
  await page.getByLabel("Model").selectOption("large");
  await expect(page).toHaveURL(/q=step.*model=large/);
  await page.reload();
  await press(page, "Clear the filters");
  await rows.first().click();

  await expect(page.getByRole("list", { name: "Conversation" })).toContainText("Where is my <i>parcel</i>?");
  await page.reload({ waitUntil: "networkidle" });
  await expect(page.getByRole("list", { name: "Steps of the run" }).getByRole("listitem")).toHaveText([
    /^0Opening/,
    /^1Second/,
    /^Step 2 is missing\.3Where/,
  ]);
});

test("an admin trusts another node and imports what it signed", async ({ page, join }) => {
  const { home } = await join("admin");
  const other = newNode();
  await page.goto(`${home}/settings`, { waitUntil: "networkidle" });
  await press(page, "Add a node");
  await page.getByLabel("Key document").fill('{"nodeId": "x"}');
  await press(page, "Trust node");
  await expect(page.getByLabel("Key document")).toHaveAccessibleDescription(/keys is required/);
  await page.getByLabel("Key document").fill(JSON.stringify(other.keyDocument));
  await press(page, "Trust node");
  await expect(page.getByText(`${other.signer.nodeId} is trusted`)).toBeVisible();

  await page.goto(`${home}/records`, { waitUntil: "networkidle" });
  await press(page, "Import");
  const buffer = Buffer.from(JSON.stringify(other.attest(sealed({ input: "From elsewhere" }))));
  await page
    .getByLabel("Packages")
    .setInputFiles({ name: "package.json", mimeType: "application/json", buffer });
  await press(page, "Import records");
  await expect(page.getByText("1 imported")).toBeVisible();
  await press(page, "Close");
  await page.getByRole("link", { name: "From elsewhere" }).click();
  await expect(figure(page, "Signed by")).toContainText(other.signer.nodeId);
});
