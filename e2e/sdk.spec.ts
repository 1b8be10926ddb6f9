import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { test } from "@playwright/test";
import { createClient, traceRequests } from "../dist/sdk/index.js";
import { startTracing } from "../dist/sdk/node.js";
import { root } from "../scripts/support/run.js";
import { runCommand } from "../scripts/support/server.js";
import { keyClient } from "../test/support/client";
import { newKey } from "../test/support/keys";
import { examples } from "../test/support/manual";
import { expect, PASSWORD, signIn, withServer } from "./fixtures";

const IMPORT_MAP = '<script type="importmap">{"imports": {"attestary/sdk/browser": "/sdk.js"}}</script>';

/** An application whose one page is the manual's example. */
async function startShop(client) {
  const middleware = traceRequests({ path: (path) => (["/", "/cart"].includes(path) ? path : undefined) });
  const shop = createServer((request, response) =>
    middleware(request, response, async () => {
      if (request.url === "/spans") client.sendTrace(await json(request));
      if (request.url === "/")
        response
          .setHeader("content-type", "text/html")
          .write(IMPORT_MAP + examples("docs/sdk.md", "html")[0].code);
      if (request.url === "/sdk.js")
        response
          .setHeader("content-type", "text/javascript")
          .write(readFileSync(join(root, "dist/sdk/browser.js")));
      response.end();
    }),
  ).listen(0, "127.0.0.1");
  await once(shop, "listening");
  return shop;
}

async function spansOf(api, { traceId }) {
  const spans = await api.all(`/api/v1/traces/${traceId}/spans`);
  return spans.map((span) => ({
    ...span,
    parent: spans.find(({ spanId }) => spanId === span.parentSpanId)?.name,
  }));
}

test("the span helpers trace a page from its server to the browser and back", ({ page }) =>
  withServer(["--trace-self"], async ({ url, dataDir }) => {
    const person = ["--email", "admin@example.com", "--role", "admin", "--password-stdin"];
    const [apiKey, ownKey] = await Promise.all([
      newKey(dataDir, "shop"),
      newKey(dataDir, "attestary-self"),
      runCommand(["user", "create", ...person, "--project", "shop", "--data-dir", dataDir], {
        stdin: PASSWORD,
      }),
    ]);

    await test.step("an application, with the manual's example", async () => {
      const [api, client] = [keyClient(url, apiKey), createClient({ url, apiKey, flushIntervalMs: 10 })];
      const stopTracing = startTracing(client, { serviceName: "shop" });
      const shop = await startShop(client);
      const spanCounts = async () => (await api.all("/api/v1/traces")).map(({ spanCount }) => spanCount);
      try {
        await page.goto(`http://127.0.0.1:${shop.address().port}/`);
        await expect.poll(spanCounts).toEqual([5]);
        // Thrown as the page is left, so that only the sending on `pagehide` can save it.
        await page.evaluate(() => {
          reportError(new TypeError("Cart is broken"));
          location.href = "about:blank";
        });
        await expect.poll(spanCounts).toEqual([6]);
      } finally {
        shop.close().closeAllConnections();
        stopTracing();
        await client.close();
      }
      const spans = await spansOf(api, (await api.all("/api/v1/traces"))[0]);
      expect(spans.map(({ service, name, parent }) => `${service} ${name} < ${parent}`).sort()).toEqual([
        "browser error < page.load",
        "browser fetch GET /cart < hydrate:Cart",
        "browser hydrate:Cart < page.load",
        "browser page.load < GET /",
        "shop GET / < undefined",
        "shop GET /cart < fetch GET /cart",
      ]);
    });

    await test.step("Attestary itself, without its secrets", async () => {
      const api = keyClient(url, ownKey);
      expect(await api.all("/api/v1/traces"), "API calls make no traces").toEqual([]);
      const pages = readdirSync(join(root, "app/(public)"), { recursive: true, encoding: "utf8" });
      for (const path of pages.filter((path) => path.endsWith("[token]")))
        await page.request.get(`${url}/${path.replace("[token]", "hidden-token")}?also=hidden-query`);
      await page.goto(`${url}/projects/shop/traces`);
      await signIn(page, "admin@example.com");
      await page.waitForURL("**/projects/shop/traces");
      await page.request.get(page.url());

      const allSpans = async () =>
        (await Promise.all((await api.all("/api/v1/traces")).map((trace) => spansOf(api, trace)))).flat();
      const layers = async () =>
        [...new Set((await allSpans()).map(({ attributes }) => attributes["ereo.layer"]))].sort();
      await expect.poll(layers).toEqual(["auth", "data", "database", "forms", "request", "routing"]);
      const spans = await allSpans();
      expect(spans.map(({ name }) => name)).toContain("GET /s/[token]");
      expect(spans).toContainEqual(expect.objectContaining({ name: "db.select", parent: "auth:project" }));
      expect(JSON.stringify(spans)).not.toMatch(new RegExp(`hidden-|admin@example.com|${PASSWORD}`));
    });
  }));
