import { clsx } from "clsx";
import { ChevronRight, CircleAlert, Sparkles, Unlink } from "lucide-react";
import { memo, type ReactNode } from "react";
import { formatDuration } from "@/components/format";
import type { WaterfallRow } from "@/lib/formats/traces/waterfall";
import { ERROR_COLOUR, percentOf } from "./scale";

export const ROW_HEIGHT = 32;
export const ROW_COLUMNS =
  "grid grid-cols-[minmax(0,11fr)_minmax(0,9fr)] sm:grid-cols-[minmax(21rem,2fr)_minmax(0,3fr)]";

const DEEPEST_INDENT = 12;
const DETACHED = {
  orphan: "Its parent has not arrived",
  cycle: "It is its own ancestor; the loop is cut here",
};

interface SpanRowProps {
  row: WaterfallRow;
  top: number;
  totalMs: number;
  colour: string | undefined;
  isSelected: boolean;
  isCollapsed: boolean;
  onSelect: (spanId: string) => void;
  onToggle: (spanId: string) => void;
}

export const rowId = (spanId: string): string => `span-${spanId}`;

function Bar({
  row: { span, startMs },
  totalMs,
  colour,
}: Pick<SpanRowProps, "row" | "totalMs" | "colour">): ReactNode {
  const start = percentOf(startMs, totalMs);
  const end = Math.max(start, percentOf(startMs + (span.durationMs ?? 0), totalMs));
  // The label goes on whichever side has room, or on the bar when neither has.
  const side = 100 - end >= start ? "after" : "before";
  const isInside = Math.max(start, 100 - end) < 28;
  const label =
    isInside || side === "before" ? { right: `${100 - (isInside ? end : start)}%` } : { left: `${end}%` };
  return (
    <div className="relative mx-3 h-full">
      <div
        className="absolute top-2 h-4 min-w-0.5 rounded-sm"
        style={{
          left: `${start}%`,
          width: `${end - start}%`,
          background: span.isError ? ERROR_COLOUR : colour,
        }}
      />
      <span
        style={label}
        className={clsx(
          "absolute top-2 px-1.5 text-[11px]/4 whitespace-nowrap tabular-nums",
          isInside ? "font-medium text-on-solid" : "text-muted",
        )}
      >
        {formatDuration(span.durationMs)}
      </span>
    </div>
  );
}

/** The tree that holds the rows has the keyboard; a row only answers the pointer. */
export const SpanRow = memo(function SpanRow(props: SpanRowProps): ReactNode {
  const { row, top, colour, isSelected, isCollapsed, onSelect, onToggle } = props;
  const { span, depth, descendants, detached } = row;
  return (
    <div
      id={rowId(span.spanId)}
      role="treeitem"
      aria-level={depth + 1}
      aria-selected={isSelected}
      aria-expanded={descendants > 0 ? !isCollapsed : undefined}
      onClick={() => onSelect(span.spanId)}
      style={{ top, height: ROW_HEIGHT }}
      className={clsx(
        ROW_COLUMNS,
        "absolute inset-x-0 cursor-pointer",
        isSelected ? "bg-accent-soft" : "hover:bg-sunken/70",
      )}
    >
      <div
        className="flex items-center gap-1.5 overflow-hidden border-r pr-2 [--indent:6px] sm:[--indent:14px]"
        style={{ paddingLeft: `calc(4px + ${Math.min(depth, DEEPEST_INDENT)} * var(--indent))` }}
      >
        <span
          aria-hidden
          onClick={(event) => {
            event.stopPropagation();
            onToggle(span.spanId);
          }}
          className={clsx(
            "-mr-1 grid h-full w-5 shrink-0 place-items-center text-muted hover:text-ink",
            descendants === 0 && "invisible",
          )}
        >
          <ChevronRight className={clsx("size-3.5", !isCollapsed && "rotate-90")} />
        </span>
        <span aria-hidden className="h-3.5 w-1 shrink-0 rounded-full" style={{ background: colour }} />
        <span title={`${span.name} · ${span.service}`} className="truncate text-[13px]">
          {span.name || "Unnamed span"} <span className="ml-1 text-xs text-muted">{span.service}</span>
        </span>
        {span.isModelCall && (
          <Sparkles role="img" aria-label="Model call" className="size-3.5 shrink-0 text-accent" />
        )}
        {span.isError && (
          <CircleAlert role="img" aria-label="Failed" className="size-3.5 shrink-0 text-bad" />
        )}
        {detached && (
          <span title={DETACHED[detached]}>
            <Unlink role="img" aria-label={DETACHED[detached]} className="size-3.5 text-warn" />
          </span>
        )}
        {isCollapsed && <span className="text-xs text-muted">+{descendants}</span>}
      </div>
      <Bar {...props} />
    </div>
  );
});
