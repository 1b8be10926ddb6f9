import { otlp, span, TRACE_ID } from "../test/support/builders";
import { expect, figure, test } from "./fixtures";

const named = (digit: number, name: string, fields = {}) =>
  otlp([
    span(1, { traceId: String(digit).repeat(32), name, from: digit * 1000, to: digit * 1010, ...fields }),
  ]);

test("the list is live, can be paused, and catches up after losing its connection", async ({
  page,
  join,
}) => {
  const { home, api } = await join("viewer");
  const sockets = [];
  await page.routeWebSocket(/\/live/, (socket) => void sockets.push([socket, socket.connectToServer()]));
  await page.goto(`${home}/traces`);
  const names = page.getByRole("table", { name: "Traces" }).getByRole("link");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await api.post("/v1/traces", named(1, "first"));
  await expect(names).toHaveText(["first"]);

  await page.getByRole("button", { name: "Pause" }).click();
  await api.post("/v1/traces", named(2, "second"));
  await expect(page.getByText("Paused, 1 waiting")).toBeVisible();
  await expect(names).toHaveText(["first"]);
  await page.getByRole("button", { name: "Resume" }).click();
  await expect(names).toHaveText(["second", "first"]);

  await Promise.all(sockets[0].map((end) => end.close()));
  await api.post("/v1/traces", named(3, "third"));
  await expect(names).toHaveText(["third", "second", "first"]);
  await expect.poll(() => sockets.length).toBe(2);
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
});

test("filters narrow the list and the plot, stay in the URL, and never load spans", async ({
  page,
  join,
}) => {
  const { home, api } = await join("viewer");
  await api.post(
    "/v1/traces",
    named(1, "checkout", { attributes: { "http.method": "POST", "http.status_code": 503 } }),
  );
  await api.post("/v1/traces", named(2, "browse", { attributes: { plan: "gold" } }));
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  await page.goto(`${home}/traces`);
  const [names, points] = [
    page.getByRole("table", { name: "Traces" }).getByRole("link"),
    page.locator(".recharts-symbols"),
  ];
  await expect(points).toHaveCount(2);
  await expect(page.getByRole("row", { name: "checkout" })).toContainText("HTTP 503");

  await page.getByRole("button", { name: "Filters" }).click();
  await page.getByLabel("Took at least (ms)").fill("soon");
  await expect(page.getByText("Took at least (ms) must be a number")).toBeVisible();
  await page.getByLabel("Took at least (ms)").fill("5");
  await page.getByLabel("HTTP status").selectOption("5xx");
  await expect(names).toHaveText(["checkout"]);
  await expect(page).toHaveURL(/status=5xx/);
  await page.reload();
  await expect(page.getByLabel("Took at least (ms)")).toHaveValue("5");

  await page.getByRole("button", { name: "Clear" }).click();
  await expect(page.getByLabel("Took at least (ms)")).toHaveValue("");
  // The traces start just after noon in UTC, which is 07:00 in the browser.
  await page.getByLabel("Started until").fill("2026-03-01T07:00");
  await expect(page.getByText("No trace matches")).toBeVisible();
  await page.getByLabel("Started until").fill("2026-03-01T07:01");
  await expect(names).toHaveText(["browse", "checkout"]);
  await page.reload();
  await page.getByRole("button", { name: "Filters" }).click();
  await expect(page.getByLabel("Started until")).toHaveValue("2026-03-01T07:01");
  await page.getByLabel("Attribute").fill("plan=gold");
  await expect(names).toHaveText(["browse"]);
  await expect(points).toHaveCount(1);
  expect(asked.filter((url) => /\/(spans|outline)/.test(url))).toEqual([]);
  await points.click();
  await expect(page.getByRole("heading", { name: "browse" })).toBeVisible();
});

test("two traces are compared", async ({ page, join }) => {
  const { home, api } = await join("viewer");
  const traceId = "f".repeat(32);
  await api.post(
    "/v1/traces",
    otlp([span(1), span(2, { parent: 1 }), span(1, { traceId, to: 90 }), span(3, { traceId, parent: 1 })]),
  );
  await page.goto(`${home}/traces/${TRACE_ID}`);
  await page.getByRole("link", { name: "Compare" }).click();
  await page.getByRole("table", { name: "Traces" }).getByRole("link").click();
  await expect(figure(page, "Duration")).toHaveText("+80 ms");
  for (const [change, name] of Object.entries({ Added: "span 3", Missing: "span 2", Slower: "span 1" })) {
    await expect(page.getByRole("table", { name: change }).getByRole("link")).toHaveText(name);
  }
});
