import { chromium, type Page } from "@playwright/test";
import { QUIET_BROWSER } from "@/scripts/support/browser.js";
import { ensureChromium } from "@/scripts/support/chromium.js";
import type { Attestary, Project } from "./attestary";
import type { Bench } from "./case";
import { httpClient, type Client } from "./http";

/** A page in Chromium, signed in as a new admin of the project. */
export async function signedInPage(bench: Bench, server: Attestary, project: Project): Promise<Page> {
  const { email, password } = await server.newMember(project);
  const browser = await chromium.launch({ executablePath: await ensureChromium(), args: QUIET_BROWSER });
  bench.defer(() => browser.close());
  const page = await browser.newPage({ baseURL: server.url, viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(120_000);
  await page.goto("/sign-in");
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.waitForURL(`/projects/${project.slug}`);
  return page;
}

/** Asks for pages as a signed-in admin, without the cost of drawing them. */
export async function signedInClient(bench: Bench, server: Attestary, project: Project): Promise<Client> {
  const context = (await signedInPage(bench, server, project)).context();
  const cookie = (await context.cookies()).map(({ name, value }) => `${name}=${value}`).join("; ");
  await context.browser()?.close();
  return httpClient(server.url, { cookie });
}
