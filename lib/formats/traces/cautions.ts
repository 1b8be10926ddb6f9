import { startsBeforeParent, type WaterfallRow } from "./waterfall";

const DETACHED = {
  orphan: "Its parent has not arrived",
  cycle: "It is its own ancestor; the loop is cut here",
};

const FLAGGED = {
  breach: "One of its steps breaks a guard",
  unfinished: "It never finished",
  approximate: "It was timed by a browser's clock, so its position is approximate",
};

/** What is odd about a span, and what was done to draw it. */
export function cautionsOf(row: WaterfallRow): string[] {
  const { flag, offsetMs, durationMs } = row.span;
  return [
    row.detached && DETACHED[row.detached],
    flag && FLAGGED[flag],
    offsetMs === null && "It has no start time, and is drawn at its parent's",
    durationMs !== null && durationMs < 0 && "It was reported as ending before it started",
    startsBeforeParent(row) && "It starts before its parent, so their clocks may disagree",
  ].filter((caution) => typeof caution === "string");
}
