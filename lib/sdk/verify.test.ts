import { expect, test } from "vitest";
import { certifyDecision } from "./records";
import { importCer, verify } from "./verify";

test("text that was read with its byte-order mark is checked like any other", () => {
  const record = certifyDecision({ model: "helper", input: "Refund?", output: "Yes" });
  const text = `\uFEFF${JSON.stringify(record)}`;
  expect([verify(text).verdict, importCer(text)]).toEqual(["intact", record]);
});
