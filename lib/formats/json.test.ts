import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { elementTexts, parseJson } from "./json";
import { findAmbiguities } from "./json-ambiguities";
import { readJsonItems } from "./json-items";

describe("parseJson", () => {
  test("allows nesting up to the limit and names the limit past it", () => {
    expect(parseJson("[[[]]]", 3).ok).toBe(true);
    expect(parseJson("[[[[]]]]", 3).problems[0].reason).toContain("limit of 3 levels");
  });

  test("does not count brackets inside strings", () => {
    expect(parseJson(String.raw`["[[[\"[[", "\\"]`, 1)).toEqual({ ok: true, value: ['[[["[[', "\\"] });
  });

  test("says where the syntax breaks", () => {
    expect(parseJson('{\n  "a": 1,\n}').problems[0].reason).toContain("line 3, column 1");
  });
});

test("elementTexts gives each element as it was written", () => {
  fc.assert(
    fc.property(fc.array(fc.json()), (elements) => {
      expect(elementTexts(`[ ${elements.join(" ,\n")} ]`)).toEqual(elements);
    }),
    { seed: 1 },
  );
});

describe("findAmbiguities", () => {
  test("finds a repeated key however it is spelled, and only within one object", () => {
    const text = String.raw`{"a": [{"x": 1}, {"x": "x", "\u0078" : 2}], "x": 3}`;
    expect(findAmbiguities(text).duplicateKeys).toEqual(["a.1.x"]);
  });

  test("finds whole numbers that parsing would change", () => {
    const text =
      '{"exact": 9007199254740992, "rounded": [9007199254740993], "text": "9007199254740993", "big": 1e20}';
    expect(findAmbiguities(text).roundedNumbers).toEqual(["rounded.0"]);
  });

  test("finds decimals that parsing would change, but not a double printed at full length", () => {
    const text =
      "[9007199254740993.0, 12345678901234567.89, 1.000000000000000001, 1e-400, 0.10000000000000001, 0e5]";
    expect(findAmbiguities(text).roundedNumbers).toEqual(["0", "1", "2", "3"]);
  });

  test("finds nothing in what JSON.stringify writes", () => {
    fc.assert(
      fc.property(fc.jsonValue(), (value) => {
        expect(findAmbiguities(JSON.stringify(value))).toEqual({ duplicateKeys: [], roundedNumbers: [] });
      }),
      { seed: 2, numRuns: 500 },
    );
  });
});

describe("readJsonItems", () => {
  const read = (text: string) =>
    [...readJsonItems(text, 10).value].map(({ line, parsed }) => [line, parsed.value]);

  test("reads JSON Lines with blank lines, any line ending and no final newline", () => {
    expect(read('\n{"a":1}\r\n\r\n{"a":2}\r{"a":3}')).toEqual([
      [2, { a: 1 }],
      [4, { a: 2 }],
      [5, { a: 3 }],
    ]);
  });

  test("a broken line spoils only itself, even the first", () => {
    expect(read('{"a":\n{"a":2}')).toEqual([
      [1, undefined],
      [2, { a: 2 }],
    ]);
  });

  test("a broken document is refused whole, not read line by line", () => {
    expect(readJsonItems('[\n{"a":1},\n{"a":2}\n', 10).ok).toBe(false);
    expect(readJsonItems('{\n"list": [\n{"a":2}\n', 10).ok).toBe(false);
  });
});
