import { defineConfig } from "@playwright/test";
import { QUIET_BROWSER } from "./scripts/support/browser.js";
import { findChromium } from "./scripts/support/chromium.js";

export default defineConfig({
  testDir: "e2e",
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  // Only to end a test that hangs: speed is never asserted here.
  timeout: 180_000,
  expect: { timeout: 20_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    // Not the server's zone, so that a time rendered in the wrong one shows.
    timezoneId: "America/New_York",
    actionTimeout: 20_000,
    screenshot: "only-on-failure",
    launchOptions: { executablePath: await findChromium(), args: QUIET_BROWSER },
  },
});
