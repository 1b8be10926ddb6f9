// Remakes the pictures in docs/images from the sample data.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { QUIET_BROWSER } from "./support/browser.js";
import { ensureChromium } from "./support/chromium.js";
import { ensureBuilt } from "./support/prepare.js";
import { root } from "./support/run.js";
import { serve, temporaryFolder } from "./support/server.js";

await ensureBuilt();
const { chromium } = await import("@playwright/test");
const browser = await chromium.launch({ executablePath: await ensureChromium(), args: QUIET_BROWSER });
const dataDir = temporaryFolder();
const server = await serve(dataDir, { flags: ["--demo"] });

try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  /** @param {string} name */
  const capture = async (name) => {
    await page.mouse.move(0, 0);
    await page.waitForLoadState("networkidle");
    await page.screenshot({ path: join(root, "docs/images", `${name}.png`), animations: "disabled" });
  };

  await page.goto(String(server.setupLink));
  await page.getByLabel("Your name").fill("Admin");
  await page.getByLabel("Email").fill("admin@example.com");
  await page.getByLabel("Password").fill(crypto.randomUUID());
  await page.getByRole("button", { name: "Create admin" }).click();
  await page.getByRole("button", { name: "Load sample data" }).click();
  await page.locator(".recharts-area").first().waitFor();
  await capture("overview");

  await page.getByRole("link", { name: /reply-latency/ }).click();
  await page.locator(".recharts-line").waitFor();
  await capture("stream");

  await page.getByRole("link", { name: "Traces", exact: true }).click();
  await page.getByRole("link", { name: "With errors" }).click();
  await page.waitForURL(/error=true/);
  await page.getByRole("link", { name: "POST /chat" }).first().click();
  await page.getByRole("treeitem", { name: /GET \/orders/ }).click();
  await page.getByText("This span failed").waitFor();
  await capture("trace");

  await page.getByRole("table", { name: "Records" }).getByRole("link").click();
  await page.getByRole("heading", { name: "Verified" }).waitFor();
  await capture("record");
} finally {
  await browser.close();
  await server.stop();
  rmSync(dataDir, { recursive: true });
}
