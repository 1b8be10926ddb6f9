import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { otlp, span, TRACE_ID } from "../test/support/builders";
import { expect, figure, test } from "./fixtures";

test("the guide's commands run as shown, and are ticked off while the overview fills in", async ({
  page,
  join,
}) => {
  await join("admin");
  await page.getByRole("button", { name: "Create a key and fill it in" }).click();
  await expect(page.getByRole("group", { name: "signal command" })).toContainText("Bearer att_");
  for (const kind of ["signal", "trace", "record"]) {
    const step = page.getByRole("heading", { name: `Send a ${kind}` });
    await expect(step).toContainText("Waiting");
    const command = await page
      .getByRole("group", { name: `${kind} command` })
      .locator("pre")
      .innerText();
    await promisify(execFile)("sh", ["-ec", command], { env: { PATH: process.env.PATH } });
    await expect(step).toContainText("Arrived");
  }
  await expect(page.getByRole("link", { name: "Records certified 1" })).toBeVisible();
  await page.getByRole("button", { name: "Run an audit" }).click();
  await expect(page.getByText("The last audit passed")).toBeVisible();
});

test("tokens that no call reported are not shown as zero", async ({ page, join }) => {
  const { home, api } = await join("viewer");
  const attributes = { "openinference.span.kind": "LLM", "llm.model_name": "helper" };
  await api.post("/v1/traces", otlp([span(1, { attributes })]));
  await page.goto(`${home}?last=all`);
  const usage = page.getByRole("table", { name: "Model calls" }).getByRole("cell");
  await expect(usage).toHaveText(["helper", "1", "–", "–"]);
  await page.goto(`${home}/traces/${TRACE_ID}`);
  await expect(figure(page, "Tokens in / out")).toHaveText("Not reported");
});

test("a figure leads to as many rows as it counts, in the chosen range", async ({ page, join }) => {
  await join("viewer", "sample-data");
  const follow = async (name: RegExp) => {
    const link = page.getByRole("main").getByRole("link", { name });
    const [count] = /\d+/.exec(await link.innerText());
    await link.click();
    await page.waitForURL(/from=/);
    await expect(page.locator("tbody tr"), String(name)).toHaveCount(Number(count));
    await page.goBack();
  };
  for (const name of [
    /^Tickets and alerts/,
    /^Context sequences/,
    /^Traces/,
    /^Records certified/,
    /^With errors/,
    /in this range/,
  ])
    await follow(name);

  await page.getByRole("button", { name: "7d", exact: true }).click();
  await expect(page.getByRole("link", { name: "Observations 1,731" })).toBeVisible();
  const bar = page.locator(".recharts-bar-rectangle path").last();
  await bar.hover();
  await expect(page.getByText(/^Without: /)).toBeVisible();
  await bar.click();
  await expect(page).toHaveURL(/traces\?from=/);
  await page.goBack();

  await page.getByRole("button", { name: "Custom" }).click();
  await page.getByLabel("From", { exact: true }).fill("2020-01-01T00:00");
  await page.getByLabel("To", { exact: true }).fill("2020-01-02T00:00");
  await page.getByRole("button", { name: "Show", exact: true }).click();
  await page.getByRole("button", { name: "Show all time" }).click();
  await expect(page.getByRole("link", { name: "Observations 1,731" })).toBeVisible();
});

test("Ctrl-K finds a pasted hash, and text by the keyboard alone", async ({ page, join }) => {
  const { api } = await join("viewer", "sample-data");
  const [{ certificateHash }] = await api.all("/api/v1/records");
  await expect(page.getByRole("button", { name: "Find anything" })).toBeEnabled();
  await page.keyboard.press("Control+k");
  await expect(page.getByRole("option", { name: "Traces" })).toBeVisible();
  await expect(page.getByRole("option", { name: "Audit trail" })).toHaveCount(0);
  await page.getByRole("combobox").fill(certificateHash);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(new RegExp(certificateHash.slice(7)));

  await page.keyboard.press("Meta+k");
  await page.getByRole("combobox").fill("example.support:");
  await expect(page.getByRole("group", { name: "Streams" }).getByRole("option")).toHaveCount(3);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/streams\/.*handoff-rate/);
});

test("the reference needs no sign-in, and describes every route", async ({ page, request }) => {
  const { paths } = await (await request.get("/api/openapi.json")).json();
  await page.goto("/api-reference");
  const routes = Object.entries(paths).flatMap(([path, methods]) => Object.keys(methods).map(() => path));
  expect((await page.locator("summary span code").allTextContents()).sort()).toEqual(routes.sort());
  await page.getByText("/api/v1/search", { exact: true }).click();
  await page.locator("details[open]").getByRole("link", { name: "SearchHit" }).click();
  await expect(page.getByText("The query is its whole id or name.")).toBeVisible();
});

test("lists, a record, the overview's figures and a shared trace are in the server's HTML", async ({
  page,
  join,
  browser,
}) => {
  const { home, api } = await join("admin", "sample-data");
  const first = async (path: string) => (await api.get(`/api/v1/${path}`)).body.items[0];
  const [trace, record] = [await first("traces?error=true"), await first("records")];
  const share = (await api.post("/api/v1/shares", { traceId: trace.traceId })).body;
  const overview = (await api.get("/api/v1/overview?last=7d")).body;
  const expected = [
    [
      `${home}?last=7d`,
      "a",
      ["Observations 1,731", `With errors ${overview.failedTraces.total}`, overview.models.items[0].model],
    ],
    [`${home}/signals`, "td", [(await first("signals")).data.stream_id]],
    [`${home}/signals?kind=operational`, "td", [(await first("signals?kind=operational")).summary]],
    [`${home}/signals?kind=context`, "td", [(await first("context-collections")).title]],
    [`${home}/streams`, "li", [(await first("streams")).streamId]],
    [`${home}/root-causes`, "td", [(await first("signals?kind=root-cause")).title]],
    [`${home}/traces`, "td", [trace.name]],
    [`${home}/records`, "td", [record.executionId]],
    [`${home}/records/${record.certificateHash}`, "main", ["Verified", record.certificateHash, record.model]],
    [share.url, "[role=treeitem]", [trace.name, "GET /orders"]],
  ] as const;

  // With scripts off, only markup can be seen: not the data that the page carries for hydration.
  const plain = await browser.newPage({
    javaScriptEnabled: false,
    storageState: await page.context().storageState(),
  });
  for (const [url, selector, texts] of expected) {
    await plain.goto(url);
    for (const hasText of texts)
      await expect.soft(plain.locator(selector, { hasText }).first(), `${url}: ${hasText}`).toBeVisible();
  }
  await plain.close();
});
