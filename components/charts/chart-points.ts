import type { Bucket } from "@/lib/streams/schemas";

export interface ChartPoint {
  time: number;
  /** Null breaks the line. */
  mean: number | null;
  band: [min: number, max: number] | null;
  count: number;
  /** With no neighbour to draw a line to, it needs a dot to be seen at all. */
  isAlone?: boolean;
}

/** A silence this many times the usual spacing is a gap in the data, not a slow stream. */
const GAP_FACTOR = 10;

export function toChartPoints(buckets: readonly Bucket[]): ChartPoint[] {
  const measured = buckets.map(({ time, mean, min, max, count }): ChartPoint => {
    return { time: Date.parse(time), mean, count, band: min === null || max === null ? null : [min, max] };
  });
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
