// Which buckets a chart gets, and which stored totals can answer for them exactly.
import { ceilTo, floorTo, type Micros } from "@/lib/formats/time";

const SECOND = 1_000_000n;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;

/** Widest first. Each divides the one before. */
export const ROLLUP_WIDTHS = [DAY, HOUR, MINUTE];

export const inSeconds = (width: Micros): number => Number(width / SECOND);

/** Each divides a day, and from a minute up is a multiple of a rollup's width. */
const BUCKET_WIDTHS = [
  ...[1n, 2n, 5n, 10n, 20n, 50n, 100n, 200n, 500n].map((count) => count * 1000n),
  ...[SECOND, MINUTE].flatMap((unit) => [1n, 2n, 3n, 5n, 10n, 15n, 20n, 30n].map((count) => count * unit)),
  ...[1n, 2n, 3n, 4n, 6n, 8n, 12n].map((count) => count * HOUR),
];

/** `start` is included and `end` is not. */
export interface TimeRange {
  start: Micros;
  end: Micros;
}

export interface Grid {
  origin: Micros;
  width: Micros;
}

/** The finest grid of round widths that covers the range in at most `most` buckets. */
export function chooseGrid({ start, end }: TimeRange, most: number): Grid {
  const origin = floorTo(start, DAY);
  const bucketsAt = (width: Micros): bigint => (ceilTo(end, width) - floorTo(start, width)) / width;
  const width = BUCKET_WIDTHS.find((candidate) => bucketsAt(candidate) <= most);
  return { origin, width: width ?? (ceilTo(bucketsAt(DAY), BigInt(most)) / BigInt(most)) * DAY };
}

/** Without a `rollup`, the segment is read from the points themselves. */
export interface Segment extends TimeRange {
  rollup?: Micros;
}

/** Covers the range with whole rollup rows, as wide as fit, leaving only its ragged ends to raw points. */
export function coverRange(range: TimeRange, rollups: readonly Micros[]): Segment[] {
  if (range.start >= range.end) return [];
  const [rollup, ...narrower] = rollups;
  if (rollup === undefined) return [range];
  const [start, end] = [ceilTo(range.start, rollup), floorTo(range.end, rollup)];
  if (start >= end) return coverRange(range, narrower);
  return [
    ...coverRange({ start: range.start, end: start }, narrower),
    { start, end, rollup },
    ...coverRange({ start: end, end: range.end }, narrower),
  ];
}
