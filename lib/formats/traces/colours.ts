import type { SpanOutline } from "./span-views";
import type { WaterfallRow } from "./waterfall";

/** Each shows on both themes and carries white text. Red is kept for errors. */
const PALETTE = [
  "#4868e8",
  "#0c8175",
  "#a86412",
  "#8757e0",
  "#1a78b0",
  "#557f1f",
  "#b8478f",
  "#667189",
  "#7a6f0c",
  "#5b4fc4",
  "#94583f",
  "#2f7d4f",
];
export const ERROR_COLOUR = "#d3333b";

export type Grouping = "service" | "layer";

export interface ColourScale {
  grouping: Grouping;
  groupOf(span: SpanOutline): string;
  byGroup: Map<string, string>;
}

/** Colours go by order of first appearance, so that neighbours differ. By default, by layer if any span has one. */
export function colourScale(rows: readonly WaterfallRow[], wanted?: Grouping | null): ColourScale {
  const grouping = wanted ?? (rows.some(({ span }) => span.layer) ? "layer" : "service");
  const groupOf = (span: SpanOutline): string =>
    (grouping === "layer" ? span.layer : undefined) ?? span.service;
  const byGroup = new Map<string, string>();
  for (const { span } of rows) {
    if (!byGroup.has(groupOf(span)))
      byGroup.set(groupOf(span), PALETTE[byGroup.size % PALETTE.length] as string);
  }
  return { grouping, groupOf, byGroup };
}

export const SLOW_MS = { slow: 50, verySlow: 200 };

export function gradeDuration(ms: number | null): "quick" | "slow" | "verySlow" {
  if (ms === null || ms < SLOW_MS.slow) return "quick";
  return ms < SLOW_MS.verySlow ? "slow" : "verySlow";
}
