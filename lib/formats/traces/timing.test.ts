import fc from "fast-check";
import { expect, test } from "vitest";
import { cautionsOf } from "./cautions";
import { criticalPath, selfTimeMs } from "./timing";
import { layOutSpans } from "./waterfall";

const outline = (spanId: string, parentSpanId: string | null, from: number, to: number) => ({
  spanId,
  parentSpanId,
  offsetMs: from,
  durationMs: to - from,
});

const rows = layOutSpans([
  outline("root", null, 0, 100),
  outline("first", "root", 5, 20),
  outline("overlapped", "root", 25, 50),
  outline("long", "root", 30, 90),
  outline("outlasting", "long", 80, 300),
]);

test("self time leaves out overlapping children once, and what a child does after its parent", () => {
  expect(rows.map((row) => selfTimeMs(rows, row))).toEqual([20, 15, 25, 50, 220]);
});

test("the critical path follows what finished last", () => {
  expect(
    Object.fromEntries([...criticalPath(rows)].map(([{ span }, parts]) => [span.spanId, parts.join(" ")])),
  ).toEqual({
    root: "0,5 20,30 90,100",
    first: "5,20",
    long: "30,80",
    outlasting: "80,90",
  });
});

test("whatever the children, the path adds up to the root's duration", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(120), fc.nat(120))), (children) => {
      const spans = children.map(([parent, from, to], n) =>
        outline(String(n + 1), String(parent % (n + 1)), from, to),
      );
      const parts = [...criticalPath(layOutSpans([outline("0", null, 10, 110), ...spans])).values()].flat();
      expect(parts.reduce((sum, [from, to]) => sum + to - from, 0)).toBe(100);
    }),
    { seed: 5 },
  );
});

test("skew and an end before the start are marked, and a late end is not", () => {
  const odd = layOutSpans([
    outline("root", null, 50, 60),
    outline("early", "root", 0, 70),
    outline("backwards", "root", 55, 52),
    outline("late", "root", 56, 99),
  ]);
  expect(odd.map((row) => cautionsOf(row).join())).toEqual([
    "",
    expect.stringContaining("clocks"),
    expect.stringContaining("ending before"),
    "",
  ]);
});
