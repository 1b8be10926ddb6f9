"use client";

import { useVirtualizer } from "@tanstack/react-virtual";
import { clsx } from "clsx";
import { useCallback, useEffect, useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from "react";
import { formatDuration } from "@/components/format";
import { Card } from "@/components/ui/card";
import { visibleRows, type WaterfallRow } from "@/lib/formats/traces/waterfall";
import { serviceColours } from "./scale";
import { ROW_COLUMNS, ROW_HEIGHT, rowId, SpanRow } from "./span-row";

function Ruler({ totalMs }: { totalMs: number }): ReactNode {
  return (
    <div
      aria-hidden
      className={clsx(
        ROW_COLUMNS,
        "overflow-hidden border-b bg-canvas/60 text-xs/8 text-muted [scrollbar-gutter:stable]",
      )}
    >
      <div className="border-r px-4 font-medium">Span</div>
      <div className="relative mx-3 tabular-nums">
        <span>0</span>
        {[25, 50, 75].map((percent) => (
          <span
            key={percent}
            style={{ left: `${percent}%` }}
            className="absolute -translate-x-1/2 whitespace-nowrap max-sm:hidden"
          >
            {formatDuration((totalMs * percent) / 100)}
          </span>
        ))}
        <span className="absolute right-0">{formatDuration(totalMs)}</span>
      </div>
    </div>
  );
}

interface WaterfallProps {
  rows: WaterfallRow[];
  totalMs: number;
  selectedId: string | null;
  onSelect: (spanId: string | null) => void;
}

/** Draws only the rows in view, so its cost does not grow with the trace. */
export function Waterfall({ rows, totalMs, selectedId, onSelect }: WaterfallProps): ReactNode {
  const [collapsed, setCollapsed] = useState<ReadonlySet<string>>(new Set());
  const shown = useMemo(() => visibleRows(rows, collapsed), [rows, collapsed]);
  const colours = useMemo(() => serviceColours(rows.map(({ span }) => span.service)), [rows]);
  const selected = useMemo(
    () => shown.findIndex(({ span }) => span.spanId === selectedId),
    [shown, selectedId],
  );

  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- only plain values from it reach the memoised rows.
  const virtualizer = useVirtualizer({
    count: shown.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
    // Lets the server render the first rows.
    initialRect: { width: 1000, height: 640 },
  });
  useEffect(() => {
    if (selected >= 0) virtualizer.scrollToIndex(selected);
  }, [selected, virtualizer]);

  const toggle = useCallback((spanId: string) => {
    setCollapsed((before) => {
      const after = new Set(before);
      if (!after.delete(spanId)) after.add(spanId);
      return after;
    });
  }, []);

  function onKeyDown(event: KeyboardEvent): void {
    const row = shown[selected];
    const isOpen = row && row.descendants > 0 && !collapsed.has(row.span.spanId);
    const goTo = (index: number): void => onSelect(shown[index]?.span.spanId ?? selectedId);
    const parent = (): number => shown.findIndex(({ span }) => span.spanId === row?.span.parentSpanId);
    const commands: Record<string, () => void> = {
      ArrowDown: () => goTo(selected + 1),
      ArrowUp: () => goTo(Math.max(selected - 1, 0)),
      Home: () => goTo(0),
      End: () => goTo(shown.length - 1),
      ArrowLeft: () => (isOpen ? toggle(row.span.spanId) : goTo(parent())),
      ArrowRight: () => (isOpen ? goTo(selected + 1) : row && row.descendants > 0 && toggle(row.span.spanId)),
      Escape: () => onSelect(null),
    };
    const command = event.altKey || event.metaKey ? undefined : commands[event.key];
    if (!command) return;
    event.preventDefault();
    command();
  }

  const items = virtualizer.getVirtualItems();
  return (
    <Card>
      <Ruler totalMs={totalMs} />
      <div
        ref={scroller}
        role="tree"
        aria-label="Spans"
        aria-activedescendant={
          selectedId && items.some(({ index }) => index === selected) ? rowId(selectedId) : undefined
        }
        tabIndex={0}
        onKeyDown={onKeyDown}
        className="max-h-[68vh] overflow-y-auto rounded-b-xl -outline-offset-2 [scrollbar-gutter:stable]"
      >
        <div className="relative" style={{ height: virtualizer.getTotalSize() }}>
          {items.map(({ index, start }) => {
            const row = shown[index] as WaterfallRow;
            const { spanId, service } = row.span;
            return (
              <SpanRow
                key={spanId}
                row={row}
                top={start}
                totalMs={totalMs}
                colour={colours.get(service)}
                isSelected={index === selected}
                isCollapsed={collapsed.has(spanId)}
                onSelect={onSelect}
                onToggle={toggle}
              />
            );
          })}
        </div>
      </div>
    </Card>
  );
}
