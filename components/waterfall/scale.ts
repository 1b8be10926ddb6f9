/** Mid-tones that read on both themes. Red is kept for errors. */
const PALETTE = ["#5b7cfa", "#14a394", "#d9952b", "#9b6cf0", "#3aa0d8", "#79a83a", "#d66bb0", "#8792a8"];

/** Colours go by order of first appearance, so that neighbouring services differ. */
export function serviceColours(services: readonly string[]): Map<string, string> {
  return new Map(
    [...new Set(services)].map((service, index) => [service, PALETTE[index % PALETTE.length] as string]),
  );
}

/** The position of a moment along the timeline, in percent. A trace may take no time at all. */
export function percentOf(ms: number, totalMs: number): number {
  return totalMs > 0 ? Math.min(Math.max((ms / totalMs) * 100, 0), 100) : 0;
}
