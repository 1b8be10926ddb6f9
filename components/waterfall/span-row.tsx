import { clsx } from "clsx";
import { ChevronRight, CircleAlert, Sparkles, TriangleAlert } from "lucide-react";
import { memo, type ReactNode } from "react";
import { formatCount, formatDuration } from "@/components/format";
import { cautionsOf } from "@/lib/formats/traces/cautions";
import { ERROR_COLOUR, gradeDuration } from "@/lib/formats/traces/colours";
import type { Interval } from "@/lib/formats/traces/timing";
import type { WaterfallRow } from "@/lib/formats/traces/waterfall";
import { SpanBar } from "./span-bar";

export const ROW_HEIGHT = 28;
export const ROW_COLUMNS =
  "grid grid-cols-[minmax(0,3fr)_3.75rem_minmax(0,2fr)] @2xl:grid-cols-[minmax(20rem,2fr)_4.25rem_minmax(0,3fr)]";

export const GRADE_COLOURS = { quick: "text-muted", slow: "text-warn", verySlow: "text-bad" };
const DEEPEST_INDENT = 10;

interface SpanRowProps {
  row: WaterfallRow;
  top: number;
  range: Interval;
  /** Its service or its layer. */
  group: string;
  colour: string | undefined;
  critical: Interval[] | null | undefined;
  isSelected: boolean;
  isCollapsed: boolean;
  isMatch: boolean;
  onSelect: (spanId: string) => void;
  onToggle: (spanId: string) => void;
  onZoom: (row: WaterfallRow) => void;
}

export const rowId = (spanId: string): string => `span-${spanId}`;

function Signs({ row, isCollapsed }: Pick<SpanRowProps, "row" | "isCollapsed">): ReactNode {
  const cautions = cautionsOf(row).join(". ");
  return (
    <>
      {row.span.isModelCall && (
        <Sparkles role="img" aria-label="Model call" className="size-3.5 shrink-0 text-accent" />
      )}
      {row.span.isError && (
        <CircleAlert role="img" aria-label="Failed" className="size-3.5 shrink-0 text-bad" />
      )}
      {cautions && (
        <span title={cautions}>
          <TriangleAlert role="img" aria-label={cautions} className="size-3.5 text-warn" />
        </span>
      )}
      {isCollapsed && (
        <span
          title={row.hasErrorBelow ? "A span beneath it failed" : undefined}
          className={clsx("text-xs", row.hasErrorBelow ? "font-medium text-bad" : "text-muted")}
        >
          +{formatCount(row.descendants)}
        </span>
      )}
    </>
  );
}

/** The tree that holds the rows has the keyboard; a row only answers the pointer. */
export const SpanRow = memo(function SpanRow(props: SpanRowProps): ReactNode {
  const {
    row,
    top,
    range,
    group,
    colour,
    critical,
    isSelected,
    isCollapsed,
    isMatch,
    onSelect,
    onToggle,
    onZoom,
  } = props;
  const { span, depth, descendants } = row;
  return (
    <div
      id={rowId(span.spanId)}
      role="treeitem"
      aria-level={depth + 1}
      aria-selected={isSelected}
      aria-expanded={descendants > 0 ? !isCollapsed : undefined}
      onClick={() => onSelect(span.spanId)}
      onDoubleClick={() => onZoom(row)}
      style={{ top, height: ROW_HEIGHT }}
      className={clsx(
        ROW_COLUMNS,
        "absolute inset-x-0 cursor-pointer select-none",
        isSelected ? "bg-accent-soft" : isMatch ? "bg-warn-soft/80" : "hover:bg-sunken/70",
      )}
    >
      <div
        className="flex items-center gap-1.5 overflow-hidden [--indent:5px] @2xl:[--indent:12px]"
        style={{ paddingLeft: `calc(4px + ${Math.min(depth, DEEPEST_INDENT)} * var(--indent))` }}
      >
        <span
          aria-hidden
          onClick={(event) => {
            event.stopPropagation();
            onToggle(span.spanId);
          }}
          onDoubleClick={(event) => event.stopPropagation()}
          className={clsx(
            "-mr-1 grid h-full w-5 shrink-0 place-items-center text-muted hover:text-ink",
            descendants === 0 && "invisible",
          )}
        >
          <ChevronRight className={clsx("size-3.5", !isCollapsed && "rotate-90")} />
        </span>
        {depth > DEEPEST_INDENT && (
          <span aria-hidden title="Its level" className="text-[11px] text-muted tabular-nums">
            {depth + 1}
          </span>
        )}
        <span aria-hidden className="h-3.5 w-1 shrink-0 rounded-full" style={{ background: colour }} />
        <span title={`${span.name} · ${group}`} className="truncate text-[13px]">
          {span.name || "Unnamed span"} <span className="ml-1 text-xs text-muted">{group}</span>
        </span>
        <Signs row={row} isCollapsed={isCollapsed} />
      </div>
      <div
        className={clsx(
          "border-r pr-2 text-right text-xs/7 whitespace-nowrap tabular-nums",
          GRADE_COLOURS[gradeDuration(span.durationMs)],
        )}
      >
        {formatDuration(span.durationMs)}
      </div>
      <SpanBar row={row} range={range} colour={span.isError ? ERROR_COLOUR : colour} critical={critical} />
    </div>
  );
});
