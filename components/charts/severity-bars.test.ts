import { expect, test } from "vitest";
import { toBars } from "./severity-bars";

const MINUTE = 60_000;
const at = (minute, high) => ({
  time: new Date(minute * MINUTE).toISOString(),
  counts: { critical: 0, high, medium: 0, low: 0, info: 0 },
});
const timeline = { bucketMs: MINUTE, items: [at(10, 1), at(12, 2)] };

test("each bucket is a bar, with an empty one in each gap and at each end", () => {
  expect(toBars(timeline, []).rows.map(({ time, high }) => [time / MINUTE, high])).toEqual([
    [9.5, undefined],
    [10.5, 1],
    [11.5, undefined],
    [12.5, 2],
    [13.5, undefined],
  ]);
});

test.each([-100_000, 100_000])("a mark at minute %i widens the bars, and no signal is lost", (minute) => {
  const { rows } = toBars(timeline, [minute * MINUTE]);
  expect(rows.length).toBeLessThan(100);
  expect(rows.flatMap(({ high }) => high ?? [])).toEqual([3]);
  expect(rows[0].time).toBeLessThan(minute * MINUTE);
  expect(rows.at(-1).time).toBeGreaterThan(minute * MINUTE);
});
