import { formatValue } from "@/components/format";
import type { Severity } from "@/lib/formats/signal-spec/signal";

export const AXIS = { tick: { fill: "var(--color-muted)", fontSize: 12 }, tickLine: false, axisLine: false };
export const TOOLTIP = "max-w-72 rounded-lg border bg-surface px-3 py-2 text-xs tabular-nums shadow-float";

export const ACCENT = "var(--color-accent)";
export const OVERLAY_COLOURS = [
  "light-dark(#0d8a7a, #4fd1c0)",
  "light-dark(#a23bb8, #e09af0)",
  "light-dark(#c2570c, #fdab6b)",
];

export const SEVERITY_COLOURS: Record<Severity, string> = {
  critical: "var(--color-bad)",
  high: "light-dark(#d98a0b, #f0bd5e)",
  medium: ACCENT,
  low: "var(--color-muted)",
  info: "var(--color-line-strong)",
};

const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });

/** Short enough for an axis of fixed width. */
export function formatAxisValue(value: number): string {
  return Math.abs(value) >= 1e6 && Math.abs(value) < 1e15 ? compact.format(value) : formatValue(value);
}
