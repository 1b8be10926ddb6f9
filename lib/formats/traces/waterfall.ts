// Lays spans out as rows. Nothing here recurses, because a trace can be thousands of levels deep.
import type { SpanOutline } from "./span-views";

export interface WaterfallRow {
  span: SpanOutline;
  depth: number;
  /** How many of the following rows lie beneath this one. */
  descendants: number;
  /** Why a span that names a parent is shown at the top level. */
  detached?: "orphan" | "cycle";
  /** Its own offset or, if it has none, its parent's. */
  startMs: number;
}

function byStart(a: SpanOutline, b: SpanOutline): number {
  return (a.offsetMs ?? -1) - (b.offsetMs ?? -1) || (a.spanId < b.spanId ? -1 : 1);
}

/** Every span exactly once, depth first, with siblings in order of their start. */
export function layOutSpans(spans: readonly SpanOutline[]): WaterfallRow[] {
  const sorted = spans.toSorted(byStart);
  const byId = new Map(sorted.map((span) => [span.spanId, span]));
  const parentOf = (span: SpanOutline): SpanOutline | undefined => byId.get(span.parentSpanId ?? "");
  const children = new Map<SpanOutline, SpanOutline[]>(sorted.map((span) => [span, []]));
  for (const span of sorted.toReversed()) children.get(parentOf(span) as SpanOutline)?.push(span);

  const rows: WaterfallRow[] = [];
  const placed = new Set<SpanOutline>();
  const placeTree = (top: SpanOutline, detached: WaterfallRow["detached"]): void => {
    const pending: WaterfallRow[] = [
      { span: top, depth: 0, descendants: 0, startMs: top.offsetMs ?? 0, detached },
    ];
    for (let row = pending.pop(); row; row = pending.pop()) {
      rows.push(row);
      placed.add(row.span);
      for (const span of children.get(row.span) ?? []) {
        if (span === top) continue;
        pending.push({ span, depth: row.depth + 1, descendants: 0, startMs: span.offsetMs ?? row.startMs });
      }
    }
  };

  for (const span of sorted) if (!parentOf(span)) placeTree(span, span.parentSpanId ? "orphan" : undefined);
  for (const span of sorted) if (!placed.has(span)) placeTree(cycleAbove(span, parentOf), "cycle");
  countDescendants(rows);
  return rows;
}

function cycleAbove(
  start: SpanOutline,
  parentOf: (span: SpanOutline) => SpanOutline | undefined,
): SpanOutline {
  const seen = new Set<SpanOutline>();
  let span = start;
  while (!seen.has(span)) {
    seen.add(span);
    span = parentOf(span) ?? span;
  }
  return span;
}

function countDescendants(rows: WaterfallRow[]): void {
  const open: { row: WaterfallRow; index: number }[] = [];
  const closeFrom = (depth: number, end: number): void => {
    for (const { row, index } of open.splice(depth)) row.descendants = end - index - 1;
  };
  for (const [index, row] of rows.entries()) {
    closeFrom(row.depth, index);
    open.push({ row, index });
  }
  closeFrom(0, rows.length);
}

export function visibleRows(rows: readonly WaterfallRow[], collapsed: ReadonlySet<string>): WaterfallRow[] {
  let hiddenUntil = 0;
  return rows.filter((row, index) => {
    if (index < hiddenUntil) return false;
    if (collapsed.has(row.span.spanId)) hiddenUntil = index + 1 + row.descendants;
    return true;
  });
}
