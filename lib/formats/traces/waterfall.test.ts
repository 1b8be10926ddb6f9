import fc from "fast-check";
import { expect, test } from "vitest";
import { layOutSpans, visibleRows } from "./waterfall";

const outline = (spanId: string, parentSpanId: string | null, offsetMs: number | null = 0) => ({
  spanId,
  parentSpanId,
  offsetMs,
});
const drawn = (rows) =>
  rows.map(
    ({ span, depth, detached }) => `${"-".repeat(depth)}${span.spanId}${detached ? ` (${detached})` : ""}`,
  );

const TREE = [
  outline("late", "root", 9),
  outline("leaf", "early", 2),
  outline("root", null),
  outline("early", "root", 1),
];

test("children follow their parent, in order of their start", () => {
  expect(drawn(layOutSpans(TREE))).toEqual(["root", "-early", "--leaf", "-late"]);
});

test("collapsing hides a span's descendants and nothing else", () => {
  expect(drawn(visibleRows(layOutSpans(TREE), new Set(["early"])))).toEqual(["root", "-early", "-late"]);
});

test("orphans and cycles are shown and marked", () => {
  const spans = [
    outline("o", "gone"),
    outline("tail", "a", 1),
    outline("a", "b", 2),
    outline("b", "a", 3),
    outline("self", "self", 4),
  ];
  expect(drawn(layOutSpans(spans))).toEqual(["o (orphan)", "a (cycle)", "-tail", "-b", "self (cycle)"]);
});

test("a span without a start is drawn at its parent's", () => {
  expect(layOutSpans([outline("root", null, 5), outline("child", "root", null)])[1].startMs).toBe(5);
});

test("whatever the links, each span appears exactly once", () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.nat(12)), { maxLength: 10 }), (parents) => {
      const spans = parents.map((parent, id) => outline(String(id), parent === null ? null : String(parent)));
      expect(
        layOutSpans(spans)
          .map(({ span }) => span.spanId)
          .sort(),
      ).toEqual(spans.map(({ spanId }) => spanId).sort());
    }),
    { seed: 4, numRuns: 500 },
  );
});

test("a chain far deeper than the call stack is laid out", () => {
  const rows = layOutSpans(
    Array.from({ length: 50_000 }, (_, id) => outline(String(id), id ? String(id - 1) : null)),
  );
  expect([rows[0].descendants, rows.at(-1).depth]).toEqual([49_999, 49_999]);
});
