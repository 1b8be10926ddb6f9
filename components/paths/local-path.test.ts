import { expect, test } from "vitest";
import { localPath } from "./index";

test("sign-in returns to the page that was asked for", () => {
  expect(localPath("/projects/shop/traces?error=true")).toBe("/projects/shop/traces?error=true");
});

test.each([
  "https://example.com",
  "//example.com",
  "/\\example.com",
  "/projects/a/../..//example.com",
  "javascript:alert(1)",
  undefined,
])("sign-in does not lead to %s", (next) => {
  expect(localPath(next)).toBe("/");
});
