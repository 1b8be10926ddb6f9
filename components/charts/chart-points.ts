import type { Bucket } from "@/lib/streams/schemas";

export interface ChartPoint {
  time: number;
  /** Null breaks the line. */
  mean: number | null;
  band: [min: number, max: number] | null;
  count: number;
  /** The mean, less and plus the largest uncertainty. */
  spread?: [low: number, high: number] | null;
  suspect?: number;
  estimated?: number;
  /** Stands on the line between two points, only because another stream has one at this time. */
  isFiller?: boolean;
  /** With no neighbour to draw a line to, it needs a dot to be seen at all. */
  isAlone?: boolean;
}

/** A silence this many times the usual spacing is a gap in the data, not a slow stream. */
const GAP_FACTOR = 10;

export function toChartPoints(buckets: readonly Bucket[]): ChartPoint[] {
  const measured = buckets.map(
    ({ time, mean, min, max, count, suspect, estimated, uncertainty }): ChartPoint => ({
      time: Date.parse(time),
      mean,
      count,
      suspect,
      estimated,
      band: min === null || max === null ? null : [min, max],
      spread: mean === null || uncertainty === null ? null : [mean - uncertainty, mean + uncertainty],
    }),
  );
  const spacings = measured.slice(1).map(({ time }, index) => time - (measured[index]?.time ?? time));
  const usual = spacings.toSorted((a, b) => a - b)[Math.floor(spacings.length / 2)] ?? Infinity;

  const points = measured.flatMap((point, index): ChartPoint[] => {
    const silence = spacings[index] ?? 0;
    return silence > usual * GAP_FACTOR
      ? [point, { time: point.time + silence / 2, mean: null, band: null, count: 0 }]
      : [point];
  });
  const isDrawn = (index: number): boolean => (points[index]?.mean ?? null) !== null;
  return points.map((point, index) => ({
    ...point,
    isAlone: isDrawn(index) && !isDrawn(index - 1) && !isDrawn(index + 1),
  }));
}

function fillerBetween(
  time: number,
  before: ChartPoint | undefined,
  after: ChartPoint | undefined,
): ChartPoint {
  if (before?.mean == null || after?.mean == null)
    return { time, mean: null, band: null, count: 0, isFiller: true };
  const share = (time - before.time) / (after.time - before.time);
  const mix = (a: number, b: number): number => a + (b - a) * share;
  const mixPair = (a: ChartPoint["spread"], b: ChartPoint["spread"]): ChartPoint["band"] =>
    a && b ? [mix(a[0], b[0]), mix(a[1], b[1])] : null;
  return {
    time,
    count: 0,
    isFiller: true,
    mean: mix(before.mean, after.mean),
    band: mixPair(before.band, after.band),
    spread: mixPair(before.spread, after.spread),
  };
}

export interface ChartRow {
  time: number;
  /** One for each line. */
  points: ChartPoint[];
}

/** The chart wants one row for each time. Fillers leave every line, and each of its gaps, as it would be alone. */
export function alignLines(lines: ChartPoint[][]): ChartRow[] {
  const times = [...new Set(lines.flatMap((line) => line.map(({ time }) => time)))].sort((a, b) => a - b);
  const aligned = lines.map((line) => {
    let next = 0;
    return times.map((time) =>
      line[next]?.time === time
        ? (line[next++] as ChartPoint)
        : fillerBetween(time, line[next - 1], line[next]),
    );
  });
  return times.map((time, row) => ({ time, points: aligned.map((line) => line[row] as ChartPoint) }));
}
