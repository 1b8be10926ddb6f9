import type { Page } from "@playwright/test";
import { otlp, span, spanId, TRACE_ID } from "../test/support/builders";
import { executionRun, RUN_ID } from "../test/support/trace-builders";
import { expect, figure, test } from "./fixtures";

function parts(page: Page) {
  return {
    tree: page.getByRole("tree"),
    rows: page.getByRole("treeitem"),
    selected: page.getByRole("treeitem", { selected: true }),
    search: page.getByRole("searchbox", { name: "Search spans" }),
    panel: page.getByRole("region", { name: "Span details" }),
    press: (name: string) => page.getByRole("button", { name, exact: true }).click(),
  };
}

for (const [shape, count, parentOf] of [
  ["100,000 spans", 100_000, (id: number) => (id % 1000 === 2 ? 1 : id - ((id - 2) % 1000))],
  ["a chain 10,000 deep", 10_000, (id: number) => id - 1],
] as const) {
  test(`${shape}: opens, scrolls, collapses and searches with few rows in the page`, async ({
    page,
    join,
  }) => {
    const { home, api } = await join("viewer");
    const { tree, rows, selected, search, panel, press } = parts(page);
    const needle = count - 777;
    for (let first = 1; first <= count; first += 10_000) {
      const spans = Array.from({ length: 10_000 }, (_, n) => {
        const id = first + n;
        const odd = id === needle && { status: { code: 2 }, attributes: { order: "needle-in-attribute" } };
        return span(id, {
          parent: id === 1 ? 0 : parentOf(id),
          from: id,
          to: id === 1 ? count + 1 : id + 1,
          ...odd,
        });
      });
      expect((await api.post("/v1/traces", otlp(spans))).body).toEqual({});
    }
    const expectFewRows = async () => expect(await rows.count()).toBeLessThan(300);

    const html = await (await page.goto(`${home}/traces/${TRACE_ID}`)).text();
    expect([html.includes("span 20 "), html.includes(`span ${needle}`)]).toEqual([true, false]);
    await expect(page.getByText("Loading the rest")).toBeHidden({ timeout: 120_000 });
    await expectFewRows();

    await tree.evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await expect(rows.last()).toContainText(`span ${count}`);
    await expectFewRows();

    await press("Collapse all");
    await expect(rows).toHaveText([new RegExp(`\\+${(count - 1).toLocaleString("en-US")}`)]);
    await search.fill(`span ${count - 5}`);
    await expect(page.getByText("1 match", { exact: true })).toBeVisible();
    await search.press("Enter");
    await expect(selected).toContainText(`span ${count - 5}`);
    await expect(selected).toBeInViewport();
    await expectFewRows();

    await search.fill("needle-in");
    await expect(page.getByText("1 match", { exact: true })).toBeVisible();
    await press("Critical path");
    await press("First error");
    await expect(panel).toContainText("needle-in-attribute");
    await expect(page).toHaveURL(new RegExp(`span=${spanId(needle)}`));
    await page.reload();
    await expect(selected).toContainText(`span ${needle}`, { timeout: 120_000 });
    await expectFewRows();
  });
}

test("keys, search, zoom and the critical path work, and the URL holds the view", async ({ page, join }) => {
  const { home, api } = await join("viewer");
  const { tree, rows, selected, search, panel, press } = parts(page);
  await api.post(
    "/v1/traces",
    otlp([
      span(1, { name: "request", to: 100 }),
      span(2, { name: "load user", parent: 1, from: 10, to: 50 }),
      span(3, {
        name: "query",
        parent: 2,
        from: 20,
        to: 30,
        events: [{ name: "retry", timeUnixNano: span(0, { from: 25 }).startTimeUnixNano }],
      }),
      span(4, { name: "load cart", parent: 1, from: 15, to: 90 }),
    ]),
  );
  await page.goto(`${home}/traces/${TRACE_ID}`, { waitUntil: "networkidle" });
  await expect(page.getByTitle("Event at +5 ms")).toBeVisible();

  for (const key of ["End", "ArrowUp", "ArrowLeft", "ArrowLeft"]) await tree.press(key);
  await expect(rows).toHaveText([/request/, /load user.*\+1/, /load cart/]);
  await expect(figure(page, "Self time")).toHaveText("30 ms");
  await tree.press("ArrowRight");

  await tree.press("/");
  await expect(search).toBeFocused();
  await search.fill("load");
  await expect(page.getByText("1 of 2")).toBeVisible();
  await press("Next match");
  await expect(selected).toContainText("load cart");
  await press("Previous match");
  await expect(selected).toContainText("load user");
  await press("Hide what does not match");
  await tree.press("c");
  await expect(rows.filter({ has: page.getByTitle("On the critical path") })).toHaveText([
    /request/,
    /load cart/,
  ]);

  const map = await page.locator("canvas").boundingBox();
  await page.mouse.move(map.x + map.width * 0.6, map.y + 10);
  await page.mouse.down();
  await page.mouse.move(map.x + map.width * 0.8, map.y + 10, { steps: 3 });
  await page.mouse.up();
  await expect(page).toHaveURL(/zoom=(59|60)/);
  await page.reload({ waitUntil: "networkidle" });
  await expect(rows).toHaveText([/request/, /load user/, /load cart/]);
  await expect(rows.filter({ has: page.locator("[data-bar]") })).toHaveText([/request/, /load cart/]);
  await expect(panel.getByRole("heading")).toHaveText("load user");

  await api.post("/v1/traces", otlp([span(5, { name: "load late", parent: 1, from: 95, to: 99 })]));
  await expect(rows.last()).toContainText("load late");
});

test("a model call reads as a conversation", async ({ page, join }) => {
  const { home, api } = await join("viewer");
  const attributes = {
    "openinference.span.kind": "LLM",
    "llm.model_name": "helper",
    "llm.invocation_parameters": '{"temperature":0.3}',
    "llm.token_count.prompt": 1200,
    "llm.input_messages.0.message.role": "user",
    "llm.input_messages.0.message.content": "Where is my order?",
    "llm.output_messages.0.message.tool_calls.0.tool_call.function.name": "get_order",
    "llm.output_messages.0.message.tool_calls.0.tool_call.function.arguments": '{"id":7}',
  };
  await api.post("/v1/traces", otlp([span(1, { attributes })]));
  await page.goto(`${home}/traces/${TRACE_ID}?span=${spanId(1)}`);
  await expect(page.getByRole("list", { name: "Conversation" }).getByRole("listitem")).toHaveText([
    /User.*Where is my order/,
    /Assistant.*Calls get_order.*"id"/s,
  ]);
  await expect(figure(page, "Tokens in")).toHaveText("1,200");
  await expect(figure(page, "temperature")).toHaveText("0.3");
});

test("an imported execution-tracer run is replayed step by step, with its breach", async ({ page, join }) => {
  const { home } = await join("editor");
  const { press, panel } = parts(page);
  await page.goto(`${home}/traces`);
  await page.getByRole("link", { name: "Import a file" }).click();
  const buffer = Buffer.from(JSON.stringify(executionRun("+check -check +pay !pay +mail", { attempt: 1 })));
  await page
    .getByLabel("File", { exact: true })
    .setInputFiles({ name: "run.json", mimeType: "application/json", buffer });
  await press("Import");
  await expect(page.getByText("4 imported")).toBeVisible();
  await page.getByRole("table", { name: "Traces" }).getByRole("link", { name: "webhook" }).click();
  await page.waitForURL(`${home}/traces/${RUN_ID}`);

  await press("Replay");
  const nodes = page.getByRole("list", { name: "Nodes" }).getByRole("listitem");
  await expect(nodes).toHaveText(["checkWaiting", "payWaiting", "mailWaiting"]);
  for (let step = 0; step < 3; step++) await press("Next step");
  await expect(nodes).toHaveText(["checkDone", "payRunning", "mailWaiting"]);
  await press("Play");
  await expect(nodes).toHaveText(["checkDone", "payFailed", "mailRunning"]);
  await expect(page.getByRole("region", { name: "Current step" })).toContainText(
    /Step 5 comes after an error.*"attempt": 1/s,
  );
  await press("Show its span");
  await expect(panel).toContainText("This step comes after an error");
});
