import { createEnvelope, generateEnvelopeKey } from "../lib/formats/envelope/create";
import { sealed } from "../test/support/builders";
import { recordSamples } from "../test/support/record-samples";
import { hasSharedData, NO_SHARED_DATA, sharedPath } from "../test/support/shared-data";
import { expect, figure, test } from "./fixtures";

const verdict = (page) => page.getByRole("region", { name: "Verdict" }).getByRole("heading");

test.beforeEach(async ({ page }) => {
  await page.goto("/verify");
  await expect(page.getByLabel("Record text")).toBeEnabled();
});

test("every public sample gets its verdict in the browser, and nothing is uploaded", async ({ page }) => {
  test.skip(!hasSharedData, NO_SHARED_DATA);
  const requests = [];
  page.on("request", (request) => !request.url().includes("/_next/static/") && requests.push(request.url()));
  for (const keys of new Set(recordSamples.flatMap(({ keys }) => keys ?? []))) {
    await page.getByLabel("Key document").setInputFiles(sharedPath(`cer/${keys}`));
  }
  await expect(page.getByRole("button", { name: /^Stop trusting/ })).toHaveCount(2);

  for (const { file, verdict: expected } of recordSamples) {
    await page.getByLabel("Record file").setInputFiles(sharedPath(`cer/${file}`));
    // The line for printing names the file that the verdict on show belongs to.
    await expect(page.getByText(`${file.split("/")[1]}, checked`)).toBeAttached();
    await expect(verdict(page), file).toHaveText(expected, { ignoreCase: true });
  }
  expect(requests).toEqual([]);
});

test("the samples show a pass, and a failure with the field that differs", async ({ page }) => {
  await page.getByRole("button", { name: "A good sample" }).click();
  await expect(verdict(page)).toHaveText("Verified");
  await expect(figure(page, "Signed by")).toHaveText("sample-node, key sample-key");
  await expect(page.getByRole("heading", { name: "What a pass does not prove" })).toBeVisible();

  await page.getByRole("button", { name: "A tampered sample" }).click();
  await expect(verdict(page)).toHaveText("Failed");
  await expect(page.getByRole("list", { name: "Differences" }).getByRole("listitem")).toHaveText([
    /snapshot\.output.*149\.00.*14\.90/,
  ]);
  await expect(page.getByRole("list", { name: "Checks" })).toContainText("Output hash: failed");

  await page.emulateMedia({ media: "print" });
  await expect(page.getByLabel("Record text")).toBeHidden();
  await expect(page.getByText(/Pasted text, checked .* trusting attestary-/)).toBeVisible();
});

test("JSON Lines of records and envelopes open on the first failure", async ({ page }) => {
  const envelopes = [undefined, "bsv-ecdsa-secp256k1"].map((algorithm) =>
    createEnvelope({ note: "<b>signed</b>" }, { creator: "billing" }, generateEnvelopeKey(algorithm)),
  );
  const items = [
    sealed({ executionId: "good" }),
    ...envelopes,
    { ...sealed({ executionId: "bad" }), createdAt: "then" },
  ];
  await page.getByLabel("Record text").fill(items.map((item) => JSON.stringify(item)).join("\n"));
  await expect(page.getByRole("heading", { name: "4 items: 3 intact, 1 failed" })).toBeVisible();
  await expect(verdict(page)).toHaveText("Failed");

  await page.getByRole("list", { name: "Items" }).getByRole("button").nth(1).click();
  await expect(page.getByRole("list", { name: "Checks" })).toContainText("ml-dsa-87");
  await expect(page.locator("pre", { hasText: "<b>signed</b>" })).toBeVisible();
});
