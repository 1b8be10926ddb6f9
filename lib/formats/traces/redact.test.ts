import { expect, test } from "vitest";
import { redactName } from "./redact";

test.each([
  ["GET /cart?token=secret", "GET /cart?…"],
  ["DELETE /cart#secret", "DELETE /cart?…"],
  ["GET https://me:se?cret@shop.example/cart", "GET https://shop.example/cart"],
  ["select secret from users", "select …"],
  ["SET session secret", "SET …"],
  ["SELECT orders", "SELECT orders"],
  ["create order", "create order"],
])("%s is shown as %s", (name, shown) => {
  expect(redactName(name)).toBe(shown);
});
