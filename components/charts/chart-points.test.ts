import { expect, test } from "vitest";
import { toChartPoints } from "./chart-points";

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
