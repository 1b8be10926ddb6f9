import { Severity } from "@/lib/formats/signal-spec/signal";
import type { Timeline } from "@/lib/triage/schemas";

/** More would be too thin to see. */
const MOST_BARS = 90;

/** It stands at the middle of its bucket. */
export type SeverityBar = { time: number } & Partial<Record<Severity, number>>;

/**
 * Bars that reach to every one of `marks` too, joined into wider ones if those are far away. Empty buckets
 * are put in, as they set the width of a bar.
 */
export function toBars(timeline: Timeline, marks: number[]): { bucketMs: number; rows: SeverityBar[] } {
  const starts = timeline.items.map(({ time }) => Date.parse(time));
  const [origin = 0] = starts;
  const [first, last] = [Math.min(...starts, ...marks), Math.max(...starts, ...marks)];
  const bucketMs = timeline.bucketMs * Math.max(1, Math.ceil((last - first) / timeline.bucketMs / MOST_BARS));
  const stepOf = (time: number): number => Math.floor((time - origin) / bucketMs);
  const firstStep = stepOf(first) - 1;
  const rows = Array.from({ length: stepOf(last) - firstStep + 2 }, (_, index): SeverityBar => ({
    time: origin + (firstStep + index + 0.5) * bucketMs,
  }));
  for (const { time, counts } of timeline.items) {
    const row = rows[stepOf(Date.parse(time)) - firstStep] as SeverityBar;
    for (const severity of Severity.options) row[severity] = (row[severity] ?? 0) + counts[severity];
  }
  return { bucketMs, rows };
}
