// Where a trace's time went.
import { childrenOf, type WaterfallRow } from "./waterfall";

export type Interval = [fromMs: number, toMs: number];

/** The part of a span during which none of its children ran. */
export function selfTimeMs(rows: readonly WaterfallRow[], row: WaterfallRow): number {
  let [idle, coveredUntil] = [0, row.startMs];
  for (const child of childrenOf(rows, row)) {
    idle += Math.max(Math.min(child.startMs, row.endMs) - coveredUntil, 0);
    coveredUntil = Math.max(coveredUntil, child.endMs);
  }
  return idle + Math.max(row.endMs - coveredUntil, 0);
}

/**
 * The work that each top-level span had to wait for: going back from its end, the child that finished last,
 * then whichever finished last before that one began, and so on down. Gives each span's own part of the path.
 */
export function criticalPath(rows: readonly WaterfallRow[]): Map<WaterfallRow, Interval[]> {
  const path = new Map<WaterfallRow, Interval[]>();
  const pending = rows
    .filter(({ parent }) => !parent)
    .map((row): [WaterfallRow, Interval] => [row, [row.startMs, row.endMs]]);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [row, [from, to]] = next;
    const own: Interval[] = [];
    let cursor = to;
    for (const child of childrenOf(rows, row).sort((a, b) => b.endMs - a.endMs)) {
      // A child may outlast its parent, but only what lies within the parent held it up.
      const [start, end] = [Math.max(child.startMs, from), Math.min(child.endMs, to)];
      if (start >= end || end > cursor + 1e-6) continue;
      if (end < cursor) own.push([end, cursor]);
      pending.push([child, [start, end]]);
      cursor = start;
    }
    if (cursor > from) own.push([from, cursor]);
    path.set(row, own.reverse());
  }
  return path;
}
