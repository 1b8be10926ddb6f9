// Lays spans out as rows. Nothing here recurses, because a trace can be thousands of levels deep.
import type { SpanOutline } from "./span-views";

export interface WaterfallRow {
  span: SpanOutline;
  /** Its place among all the rows. */
  index: number;
  /** The row that it is drawn under. */
  parent: WaterfallRow | undefined;
  depth: number;
  /** How many of the following rows lie beneath this one. */
  descendants: number;
  /** Whether any of those failed. */
  hasErrorBelow: boolean;
  /** Why a span that names a parent is shown at the top level. */
  detached?: "orphan" | "cycle" | undefined;
  /** Its own offset or, if it has none, its parent's. */
  startMs: number;
  /** Never before `startMs`. */
  endMs: number;
}

interface Node {
  span: SpanOutline;
  parent: Node | undefined;
  /** Latest first. */
  children: Node[] | undefined;
  isPlaced: boolean;
}

function byStart(a: SpanOutline, b: SpanOutline): number {
  return (a.offsetMs ?? -1) - (b.offsetMs ?? -1) || (a.spanId < b.spanId ? -1 : 1);
}

function linkNodes(spans: readonly SpanOutline[]): Node[] {
  const nodes = spans
    .toSorted(byStart)
    .map((span): Node => ({ span, parent: undefined, children: undefined, isPlaced: false }));
  const byId = new Map<string | null, Node>();
  for (const node of nodes) byId.set(node.span.spanId, node);
  for (const node of nodes.toReversed()) {
    node.parent = byId.get(node.span.parentSpanId);
    if (node.parent) (node.parent.children ??= []).push(node);
  }
  return nodes;
}

function cycleAbove(start: Node): Node {
  const seen = new Set<Node>();
  let node = start;
  while (!seen.has(node)) {
    seen.add(node);
    node = node.parent ?? node;
  }
  return node;
}

/** Every span exactly once, depth first, with siblings in order of their start. */
export function layOutSpans(spans: readonly SpanOutline[]): WaterfallRow[] {
  const rows: WaterfallRow[] = [];
  const placeTree = (top: Node, detached: WaterfallRow["detached"]): void => {
    const pending: [Node, WaterfallRow | undefined][] = [[top, undefined]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, parent] = next;
      const startMs = node.span.offsetMs ?? parent?.startMs ?? 0;
      const row: WaterfallRow = {
        span: node.span,
        index: rows.length,
        parent,
        depth: parent ? parent.depth + 1 : 0,
        descendants: 0,
        hasErrorBelow: false,
        detached: parent ? undefined : detached,
        startMs,
        endMs: startMs + Math.max(node.span.durationMs ?? 0, 0),
      };
      rows.push(row);
      node.isPlaced = true;
      for (const child of node.children ?? []) if (child !== top) pending.push([child, row]);
    }
  };

  const nodes = linkNodes(spans);
  for (const node of nodes) if (!node.parent) placeTree(node, node.span.parentSpanId ? "orphan" : undefined);
  for (const node of nodes) if (!node.isPlaced) placeTree(cycleAbove(node), "cycle");
  for (const { parent, descendants, hasErrorBelow, span } of rows.toReversed()) {
    if (!parent) continue;
    parent.descendants += descendants + 1;
    parent.hasErrorBelow ||= hasErrorBelow || span.isError;
  }
  return rows;
}

/** In order of their start. */
export function childrenOf(
  rows: readonly WaterfallRow[],
  { index, descendants }: WaterfallRow,
): WaterfallRow[] {
  const children: WaterfallRow[] = [];
  for (
    let child = rows[index + 1];
    child && child.index <= index + descendants;
    child = rows[child.index + child.descendants + 1]
  ) {
    children.push(child);
  }
  return children;
}

/** With `only`, just those rows and the ancestors that lead to them. */
export function visibleRows(
  rows: readonly WaterfallRow[],
  collapsed: ReadonlySet<string>,
  only?: readonly WaterfallRow[],
): WaterfallRow[] {
  const isWanted = new Uint8Array(rows.length).fill(only ? 0 : 1);
  for (const match of only ?? []) {
    for (let row: WaterfallRow | undefined = match; row && !isWanted[row.index]; row = row.parent)
      isWanted[row.index] = 1;
  }
  let hiddenUntil = 0;
  return rows.filter((row, index) => {
    if (index < hiddenUntil || !isWanted[index]) return false;
    if (row.descendants > 0 && collapsed.has(row.span.spanId)) hiddenUntil = index + 1 + row.descendants;
    return true;
  });
}

/** Clocks of different services may disagree. Times are shown as sent, with a warning. */
export function startsBeforeParent({ span, parent, startMs }: WaterfallRow): boolean {
  return parent !== undefined && span.offsetMs !== null && startMs < parent.startMs - 1;
}
