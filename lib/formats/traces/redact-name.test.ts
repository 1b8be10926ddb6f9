import { expect, test } from "vitest";
import { redactName } from "./redact-name";

test.each([
  ["GET /cart?token=secret", "GET /cart?…"],
  ["DELETE /cart#secret", "DELETE /cart#…"],
  ["GET /cart;session=secret", "GET /cart;session=…"],
  ["GET https://me:se?cret@shop.example/cart", "GET https://shop.example/cart"],
  ["GET /sessions/ctx-0b1e6f52-7c1d-4a3e-9f10-5d2c8e7a4b90/events", "GET /sessions/…/events"],
  ["GET /reset/Zk3xQp9LmT", "GET /reset/…"],
  ["GET /users/42/orders/7", "GET /users/…/orders/…"],
  ["GET /users/buyer%40shop.example/cart", "GET /users/…/cart"],
  ["mail buyer@shop.example", "mail …"],
  ["charge 4111-1111-1111-1111", "charge …"],
  ["connect 192.0.2.7:5432", "connect …:5432"],
  ["verify eyJhbGciOiJub25lIn0.e30.abc", "verify …"],
  ["select secret from users", "select …"],
  ["/* report */ SELECT secret FROM users", "SELECT …"],
  ["SET session secret", "SET …"],
  ['search "a secret"', "search …"],
  ["search 'a secret'", "search …"],
  ["query { user(name: secret) }", "query …"],
  ["lookup(secret)", "lookup(…"],
  ["agent: my secret", "agent: …"],
  ["answer why was the loan of this customer refused", "answer …"],
  ["tool\nsecret", "tool…"],
])("%j is shown as %s", (name, shown) => {
  expect(redactName(name)).toBe(shown);
});

test.each([
  "SELECT orders",
  "create order",
  "GET /v2/users/{id}/orders/:order",
  "OrdersController#show",
  "shop.CartService/GetCart",
  "chat claude-3-5-sonnet-20241022",
  "chat gpt-4o-2024-08-06",
  "chat meta-llama/Llama-3.1-405B-Instruct",
  "RunnableParallel<context>",
  "@shop/cart render()",
  "middleware: auth",
  "buyer's basket",
])("%s names an operation, and stays", (name) => {
  expect(redactName(name)).toBe(name);
});
