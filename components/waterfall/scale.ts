/** Each shows on both themes and carries white text. Red is kept for errors. */
const PALETTE = ["#4868e8", "#0c8175", "#a86412", "#8757e0", "#1a78b0", "#557f1f", "#b8478f", "#667189"];
export const ERROR_COLOUR = "#d3333b";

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
