import { expect, test } from "vitest";
import { alignLines, toChartPoints } from "./chart-points";

const bucket = (minute: number, mean: number | null) => ({
  time: new Date(minute * 60_000).toISOString(),
  mean,
  min: mean,
  max: mean,
  count: 1,
});

test("a missing value and a long silence each break the line, and what they isolate gets a dot", () => {
  const points = toChartPoints([
    bucket(0, 1),
    bucket(1, 2),
    bucket(2, null),
    bucket(3, 4),
    bucket(60, 5),
    bucket(61, 6),
  ]);
  expect(points.map(({ mean }) => mean)).toEqual([1, 2, null, 4, null, 5, 6]);
  expect(points.filter(({ isAlone }) => isAlone).map(({ mean }) => mean)).toEqual([4]);
});

test("aligning two lines bends neither, and bridges no gap", () => {
  const slow = toChartPoints([bucket(0, 0), bucket(4, 8), bucket(8, null), bucket(12, 1)]);
  const quick = toChartPoints([bucket(1, 5), bucket(6, 5)]);
  expect(alignLines([slow, quick]).map(({ points }) => points.map(({ mean }) => mean))).toEqual([
    [0, null],
    [2, 5],
    [8, 5],
    [null, 5],
    [null, null],
    [1, null],
  ]);
});
