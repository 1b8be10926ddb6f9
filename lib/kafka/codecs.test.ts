import { expect, test } from "vitest";
import { DECOMPRESSORS } from "./codecs";

test("Snappy is read in the framing of Java's client, which the mock cluster's producer never writes", () => {
  const header = "82534e4150505900" + "00000001" + "00000001";
  // Each is its size, then a block: its length and one literal.
  const blocks = ["00000005" + "0308616263", "00000004" + "02046465"];
  expect(DECOMPRESSORS.Snappy(Buffer.from(header + blocks.join(""), "hex")).toString()).toBe("abcde");
});
