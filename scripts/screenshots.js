// Remakes the pictures in docs/images from the sample data.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { QUIET_BROWSER } from "./support/browser.js";
import { ensureChromium } from "./support/chromium.js";
import { ensureBuilt } from "./support/prepare.js";
import { root } from "./support/run.js";
import { serve, temporaryFolder } from "./support/server.js";

const WIDTH = 1440;

await ensureBuilt();
const { chromium } = await import("@playwright/test");
const browser = await chromium.launch({ executablePath: await ensureChromium(), args: QUIET_BROWSER });
const dataDir = temporaryFolder();
const server = await serve(dataDir, { flags: ["--demo"] });

try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 900 } });
  /**
   * @param {string} name
   * @param {number} height Enough for what the page is to show.
   */
  const capture = async (name, height) => {
    await page.setViewportSize({ width: WIDTH, height });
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
  await page.getByRole("button", { name: "Run an audit" }).click();
  await page.getByText("The last audit passed").waitFor();
  await capture("overview", 1120);

  await page.getByRole("link", { name: /reply-latency/ }).click();
  await page.getByRole("heading", { name: /reply-latency/ }).waitFor();
  await page.locator(".recharts-line").first().waitFor();
  await capture("stream", 840);

  await page.getByRole("link", { name: "Traces", exact: true }).click();
  await page.getByRole("link", { name: "With errors" }).click();
  await page.waitForURL(/error=true/);
  await page.getByRole("link", { name: "POST /chat" }).first().click();
  await page.getByRole("treeitem", { name: /GET \/orders/ }).click();
  await page.getByText("This span failed").waitFor();
  await capture("trace", 940);

  await page.getByRole("table", { name: "Records" }).getByRole("link").click();
  await page.getByRole("heading", { name: "Verified" }).waitFor();
  await capture("record", 1000);
} finally {
  await browser.close();
  await server.stop();
  rmSync(dataDir, { recursive: true });
}
