import { otlp, span, spanId, TRACE_ID } from "../test/support/builders";
import { expect, test } from "./fixtures";

test("a large trace draws only the rows in view, and can be walked by keyboard", async ({ page, join }) => {
  const { home, api } = await join("viewer");
  const children = Array.from({ length: 3000 }, (_, n) => span(n + 2, { parent: 1, from: n, to: n + 1 }));
  await api.post(
    "/v1/traces",
    otlp([span(1, { name: "<img src=x onerror=alert(1)>", to: 3000 }), ...children]),
  );
  await page.goto(`${home}/traces/${TRACE_ID}`, { waitUntil: "networkidle" });

  const [tree, rows] = [page.getByRole("tree"), page.getByRole("treeitem")];
  await expect(rows.first()).toContainText("<img src=x onerror=alert(1)>");
  await tree.press("End");
  await expect(page).toHaveURL(new RegExp(`span=${spanId(3001)}`));
  await page.reload({ waitUntil: "networkidle" });
  await expect(page.getByRole("treeitem", { selected: true })).toContainText("span 3001");
  expect(await rows.count()).toBeLessThan(60);

  await tree.press("ArrowLeft");
  await expect(page.getByRole("treeitem", { selected: true })).toContainText("<img");
  await tree.press("ArrowLeft");
  await expect(rows).toHaveText([/\+3000/]);
});
