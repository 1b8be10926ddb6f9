import { useVirtualizer } from "@tanstack/react-virtual";
import { clsx } from "clsx";
import { useEffect, useMemo, useRef, type KeyboardEvent, type ReactNode } from "react";
import type { WaterfallRow } from "@/lib/formats/traces/waterfall";
import { treeCommands } from "./keys";
import { rulerTicks } from "./ruler";
import { ROW_COLUMNS, ROW_HEIGHT, rowId, SpanRow } from "./span-row";
import type { WaterfallState } from "./use-waterfall";

const rowHeight = (): number => ROW_HEIGHT;

/** The tree can reach below the window, so a row that is in the tree's view may still need the page to scroll. */
function liftAboveFold(tree: HTMLElement, place: number): void {
  const rowBottom = Math.min((place + 1) * ROW_HEIGHT - tree.scrollTop, tree.clientHeight);
  const below = tree.getBoundingClientRect().top + rowBottom + ROW_HEIGHT - window.innerHeight;
  if (below > 0) window.scrollBy(0, below);
}

/** Draws only the rows in view, so its cost does not grow with the trace. */
export function SpanTree({
  waterfall,
  onFind,
}: {
  waterfall: WaterfallState;
  onFind: () => void;
}): ReactNode {
  const { shown, selected, collapsed, matched, colours, critical, range } = waterfall;
  const place = useMemo(() => (selected ? shown.indexOf(selected) : -1), [shown, selected]);

  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- only plain values from it reach the memoised rows.
  const virtualizer = useVirtualizer({
    count: shown.length,
    getScrollElement: () => scroller.current,
    estimateSize: rowHeight,
    overscan: 12,
    // Lets the server render the first rows.
    initialRect: { width: 1000, height: 640 },
  });
  // Opening or closing another row moves the selected one, but must not bring it back into view.
  const target = place >= 0 && `${selected?.span.spanId} ${selected?.index} ${waterfall.view.onlyMatches}`;
  const scrolledTo = useRef<typeof target>(false);
  useEffect(() => {
    if (target && target !== scrolledTo.current) {
      const { scrollTop = 0, clientHeight = 0 } = scroller.current ?? {};
      const isFar =
        Math.abs(place * ROW_HEIGHT - scrollTop - clientHeight / 2) > clientHeight / 2 + 2 * ROW_HEIGHT;
      virtualizer.scrollToIndex(place, { align: isFar ? "center" : "auto" });
      if (scroller.current) liftAboveFold(scroller.current, place);
    }
    scrolledTo.current = target;
  }, [target, place, virtualizer]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.metaKey || event.ctrlKey) return;
    const command = event.key === "/" ? onFind : treeCommands(waterfall, place)[event.key];
    if (!command) return;
    event.preventDefault();
    command();
  }

  if (shown.length === 0) return <p className="px-4 py-10 text-center text-muted">No span matches.</p>;
  const items = virtualizer.getVirtualItems();
  return (
    <div
      ref={scroller}
      role="tree"
      aria-label="Spans"
      aria-activedescendant={
        selected && items.some(({ index }) => index === place) ? rowId(selected.span.spanId) : undefined
      }
      tabIndex={0}
      onKeyDown={onKeyDown}
      className="max-h-[max(20rem,100dvh-15rem)] overflow-y-auto -outline-offset-2 [scrollbar-gutter:stable]"
    >
      <div className="relative" style={{ height: virtualizer.getTotalSize() }}>
        <div
          aria-hidden
          style={{ top: items[0]?.start, height: items.length * ROW_HEIGHT }}
          className={clsx(ROW_COLUMNS, "absolute inset-x-0")}
        >
          <div className="relative col-start-3 mx-2">
            {rulerTicks(range).map(({ percent, label }) => (
              <div
                key={label}
                style={{ left: `${percent}%` }}
                className="absolute inset-y-0 border-l border-line/60"
              />
            ))}
          </div>
        </div>
        {items.map(({ index, start }) => {
          const row = shown[index] as WaterfallRow;
          const group = colours.groupOf(row.span);
          return (
            <SpanRow
              key={row.span.spanId}
              {...{ row, range, group }}
              top={start}
              colour={colours.byGroup.get(group)}
              critical={critical && (critical.get(row) ?? null)}
              isSelected={index === place}
              isCollapsed={row.descendants > 0 && collapsed.has(row.span.spanId)}
              isMatch={matched.has(row)}
              onSelect={waterfall.onSelect}
              onToggle={waterfall.toggle}
              onZoom={waterfall.zoomToRow}
            />
          );
        })}
      </div>
    </div>
  );
}
