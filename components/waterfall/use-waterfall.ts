// The waterfall's state, and every command that its toolbar, its keys and its rows can give.
import { useQueryStates } from "nuqs";
import { useCallback, useMemo, useState } from "react";
import type { SpanQueries } from "@/components/traces/queries";
import { colourScale } from "@/lib/formats/traces/colours";
import { criticalPath, type Interval } from "@/lib/formats/traces/timing";
import { visibleRows, type WaterfallRow } from "@/lib/formats/traces/waterfall";
import { fitted, scaled } from "./scale";
import { useMatches } from "./use-matches";
import { waterfallView } from "./view";

export interface WaterfallProps {
  rows: WaterfallRow[];
  totalMs: number;
  queries: SpanQueries;
  selected: WaterfallRow | undefined;
  onSelect: (spanId: string | null) => void;
}

const NONE: ReadonlySet<string> = new Set();

/** The next of `among` after the row, or the one before it, going round at the ends. */
function neighbour(
  among: WaterfallRow[],
  row: WaterfallRow | undefined,
  direction: 1 | -1,
): WaterfallRow | undefined {
  return direction === 1
    ? (among.find(({ index }) => index > (row?.index ?? -1)) ?? among[0])
    : (among.findLast(({ index }) => index < (row?.index ?? 0)) ?? among.at(-1));
}

export function useWaterfall({ rows, totalMs, queries, selected, onSelect }: WaterfallProps) {
  const [view, setView] = useQueryStates(waterfallView);
  const [collapsed, setCollapsed] = useState(NONE);
  const matches = useMatches(rows, view.find, queries);
  const only = view.onlyMatches ? matches : undefined;

  const shown = useMemo(() => visibleRows(rows, collapsed, only), [rows, collapsed, only]);
  const matched = useMemo(() => new Set(matches), [matches]);
  const errors = useMemo(() => rows.filter(({ span }) => span.isError), [rows]);
  const colours = useMemo(() => colourScale(rows, view.colour), [rows, view.colour]);
  const critical = useMemo(
    () => (view.criticalPath ? criticalPath(rows) : undefined),
    [rows, view.criticalPath],
  );
  const zoom = useMemo(() => view.zoom && fitted(view.zoom, totalMs), [view.zoom, totalMs]);
  const range = useMemo((): Interval => zoom ?? [0, totalMs], [zoom, totalMs]);

  const toggle = useCallback((spanId: string) => {
    setCollapsed((before) => {
      const after = new Set(before);
      if (!after.delete(spanId)) after.add(spanId);
      return after;
    });
  }, []);
  const zoomTo = useCallback(
    (wanted: Interval | null) => void setView({ zoom: wanted && fitted(wanted, totalMs) }),
    [setView, totalMs],
  );
  const zoomToRow = useCallback(
    (row: WaterfallRow) => zoomTo(scaled([row.startMs, row.endMs], 1.1)),
    [zoomTo],
  );

  /** Selects a row wherever it is, and opens whatever hides it. */
  function goTo(row: WaterfallRow | undefined): void {
    if (!row) return;
    const after = new Set(collapsed);
    for (let above = row.parent; above; above = above.parent) after.delete(above.span.spanId);
    if (after.size < collapsed.size) setCollapsed(after);
    onSelect(row.span.spanId);
  }

  return {
    ...{
      rows,
      totalMs,
      selected,
      onSelect,
      view,
      setView,
      collapsed,
      shown,
      matches,
      matched,
      errors,
      colours,
      critical,
      range,
    },
    ...{ toggle, zoomTo, zoomToRow },
    isZoomed: zoom !== null,
    zoomBy: (factor: number) => zoomTo(scaled(range, factor)),
    goToMatch: (direction: 1 | -1) => goTo(neighbour(matches ?? [], selected, direction)),
    /** The first error, and from any error the next. */
    goToError(): void {
      const error = neighbour(errors, selected?.span.isError ? selected : undefined, 1);
      if (error && only && !matched.has(error)) void setView({ onlyMatches: false });
      goTo(error);
    },
    expandAll: () => setCollapsed(NONE),
    collapseAll: () =>
      setCollapsed(new Set(rows.filter((row) => row.descendants > 0).map(({ span }) => span.spanId))),
  };
}
export type WaterfallState = ReturnType<typeof useWaterfall>;
