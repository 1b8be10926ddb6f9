import type { WaterfallRow } from "@/lib/formats/traces/waterfall";
import type { WaterfallState } from "./use-waterfall";

const PAGE_ROWS = 20;

/** What each key does in the tree. `place` is that of the selected row among those shown, or -1. */
export function treeCommands(waterfall: WaterfallState, place: number): Record<string, () => unknown> {
  const { shown, collapsed, toggle, onSelect, view, setView } = waterfall;
  const row = shown[place];
  const isOpen = row !== undefined && row.descendants > 0 && !collapsed.has(row.span.spanId);
  const select = (target: WaterfallRow | undefined): unknown => target && onSelect(target.span.spanId);
  const move = (rows: number): unknown =>
    select(shown[Math.min(Math.max(place + rows, 0), shown.length - 1)]);
  return {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(PAGE_ROWS),
    PageUp: () => move(-PAGE_ROWS),
    Home: () => select(shown[0]),
    End: () => select(shown.at(-1)),
    ArrowLeft: () => (isOpen ? toggle(row.span.spanId) : select(row?.parent)),
    ArrowRight: () => (isOpen ? move(1) : row && row.descendants > 0 && toggle(row.span.spanId)),
    Escape: () => onSelect(null),
    n: () => waterfall.goToMatch(1),
    N: () => waterfall.goToMatch(-1),
    e: waterfall.goToError,
    c: () => setView({ criticalPath: !view.criticalPath }),
    "[": waterfall.collapseAll,
    "]": waterfall.expandAll,
    "+": () => waterfall.zoomBy(0.5),
    "=": () => waterfall.zoomBy(0.5),
    "-": () => waterfall.zoomBy(2),
    "0": () => waterfall.zoomTo(null),
    z: () => row && waterfall.zoomToRow(row),
  };
}
