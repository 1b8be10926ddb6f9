import type { Interval } from "@/lib/formats/traces/timing";

/** Below this, a double's rounding shows. */
const NARROWEST_MS = 0.001;

/** The position of a moment along the part of the timeline in view, in percent. A trace may take no time at all. */
export function percentOf(ms: number, [from, to]: Interval): number {
  return to > from ? Math.min(Math.max(((ms - from) / (to - from)) * 100, 0), 100) : 0;
}

export function placed([start, end]: Interval, view: Interval): { left: string; width: string } {
  const left = percentOf(start, view);
  return { left: `${left}%`, width: `${percentOf(end, view) - left}%` };
}

/** Moves a range to lie within the trace. Null if it then covers all of it. */
export function fitted([from, to]: Interval, totalMs: number): Interval | null {
  const width = Math.max(to - from, NARROWEST_MS);
  if (width >= totalMs * 0.9999) return null;
  const start = Math.min(Math.max(from, 0), totalMs - width);
  return [start, start + width];
}

/** A range `factor` times as wide, about the same middle. */
export function scaled([from, to]: Interval, factor: number): Interval {
  const margin = ((to - from) * (factor - 1)) / 2;
  return [from - margin, to + margin];
}
