import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { keyValues, otlp, span, spanId, TRACE_ID } from "../test/support/builders";
import { withHiddenMarker } from "../test/support/trace-builders";
import { expect, test } from "./fixtures";

const MARKER = "PLANTED";

async function download(page: Page, name: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name }).click()]);
  const path = test.info().outputPath(file.suggestedFilename());
  await file.saveAs(path);
  return pathToFileURL(path).href;
}

test("the outsider is sent no hidden byte, sees what the preview showed, and loses it all on revocation", async ({
  page,
  join,
  browser,
}) => {
  const { home, api } = await join("editor");
  await api.post("/v1/traces", withHiddenMarker(MARKER));
  const read = async (viewer: Page) => {
    const texts = [];
    await viewer.waitForLoadState("networkidle");
    for (const row of await viewer.getByRole("treeitem").all()) {
      await row.click();
      const panel = viewer.getByRole("region", { name: "Span details" });
      await expect(panel.getByRole("heading")).toHaveText(
        (await row.locator("span[title]").first().getAttribute("title")).split(" · ")[0],
      );
      await expect(panel).toContainText("Resource");
      texts.push(await row.textContent(), await panel.textContent());
    }
    return texts;
  };

  await page.goto(`${home}/traces/${TRACE_ID}`, { waitUntil: "networkidle" });
  await page.getByRole("button", { name: "Share" }).click();
  const [preview] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "Preview what they will see" }).click(),
  ]);
  const previewed = await read(preview);
  expect(previewed).toHaveLength(8);

  const { id, url } = (await api.post("/api/v1/shares", { traceId: TRACE_ID })).body;
  const outsider = await browser.newPage();
  const [bodies, referrers] = [[], []];
  outsider.on("response", (response) => bodies.push(response.text().catch(() => "")));
  outsider.on("request", (request) => referrers.push(request.headers().referer ?? ""));
  expect((await outsider.goto(url)).headers()).toMatchObject({
    "referrer-policy": "no-referrer",
    "x-robots-tag": "noindex",
  });
  expect(await read(outsider)).toEqual(previewed);
  const received = (await Promise.all(bodies)).join();
  expect([received.includes("gen_ai.request.model"), received.includes(MARKER)]).toEqual([true, false]);
  expect(referrers.join()).not.toContain("shr_");

  await api.send("DELETE", `/api/v1/shares/${id}`);
  for (const headers of [{}, { rsc: "1" }]) {
    expect(await (await outsider.request.get(url, { headers })).text()).not.toContain("shop.example");
  }
  expect((await outsider.goto(url)).status()).toBe(404);
  await outsider.close();
});

test("markup in any field stays text, in the page and in an export that works offline", async ({
  page,
  join,
  browser,
}) => {
  const { home, api } = await join("editor");
  const FIELDS = [
    "name",
    "service",
    "key",
    "value",
    "prompt",
    "role",
    "model",
    "message",
    "event",
    "exception",
    "link",
    "resource",
  ];
  const markup = (field: string) =>
    `"'></title></script></style><!--<img data-planted src=x onerror=alert(1)>${field}`;
  const attributes = {
    [markup("key")]: markup("value"),
    "gen_ai.request.model": markup("model"),
    "gen_ai.input.messages": JSON.stringify([{ role: markup("role"), content: markup("prompt") }]),
  };
  const events = [
    { name: markup("event") },
    { name: "exception", attributes: keyValues({ "exception.message": markup("exception") }) },
  ];
  const links = [{ traceId: TRACE_ID, spanId: markup("link") }];
  await api.post(
    "/v1/traces",
    otlp(
      [
        span(1, {
          name: markup("name"),
          attributes,
          events,
          links,
          status: { code: 2, message: markup("message") },
        }),
        span(2, { parent: 1 }),
      ],
      { "service.name": markup("service"), host: markup("resource") },
    ),
  );
  const expectText = async (viewer: Page) => {
    for (const field of FIELDS)
      await expect(viewer.locator("main")).toContainText(markup(field), { ignoreCase: true });
    await expect(viewer.locator("[data-planted]")).toHaveCount(0);
  };

  const { url } = (await api.post("/api/v1/shares", { traceId: TRACE_ID, redact: false })).body;
  for (const address of [url, `${home}/traces/${TRACE_ID}`]) {
    await page.goto(`${address}?span=${spanId(1)}`, { waitUntil: "networkidle" });
    await expectText(page);
  }
  await page.getByRole("button", { name: "Export" }).click();
  const redacted = await download(page, "HTML page");
  await page.getByLabel("Hide content").uncheck();
  const whole = await download(page, "HTML page");

  const offline = await browser.newPage({ offline: true });
  const complaints = [];
  offline.on("console", (message) => complaints.push(message.text()));
  offline.on("request", (request) => request.url().startsWith("file:") || complaints.push(request.url()));
  await offline.goto(whole);
  await expectText(offline);
  await expect(offline).toHaveTitle(markup("name"));
  await offline.getByRole("button", { name: /^Children of/ }).click();
  await expect(offline.locator("summary:visible")).toHaveCount(1);
  await offline.getByRole("searchbox").fill("span 2");
  await expect(offline.locator("summary:visible")).toHaveText([/span 2/]);

  await offline.goto(redacted);
  await expect(offline.locator("summary")).toHaveCount(2);
  await expect(offline.locator("main")).not.toContainText(markup("prompt"));
  expect(complaints).toEqual([]);
  await offline.close();
});
