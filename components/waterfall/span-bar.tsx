import { clsx } from "clsx";
import type { ReactNode } from "react";
import { formatDuration } from "@/components/format";
import type { Interval } from "@/lib/formats/traces/timing";
import type { WaterfallRow } from "@/lib/formats/traces/waterfall";
import { percentOf, placed } from "./scale";

interface SpanBarProps {
  row: WaterfallRow;
  range: Interval;
  colour: string | undefined;
  /** Given while the critical path is shown: this span's own parts of it, or null if it is not on it. */
  critical: Interval[] | null | undefined;
}

const MOST_CRITICAL_PARTS = 100;

export function SpanBar({ row: { span, startMs, endMs }, range, colour, critical }: SpanBarProps): ReactNode {
  const overlaps = ([from, to]: Interval): boolean => to >= range[0] && from <= range[1] + 1e-6;
  const criticalParts = (critical ?? [])
    .filter(overlaps)
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]))
    .slice(0, MOST_CRITICAL_PARTS);
  return (
    <div className="relative mx-2 h-full">
      {overlaps([startMs, endMs]) && (
        <div
          data-bar
          style={{ ...placed([startMs, endMs], range), background: colour }}
          className={clsx("absolute top-1.75 h-3.5 min-w-0.5 rounded-sm", critical === null && "opacity-30")}
        />
      )}
      {criticalParts.map((part) => (
        <div
          key={part[0]}
          title="On the critical path"
          style={placed(part, range)}
          className="absolute top-3 h-1 bg-ink"
        />
      ))}
      {span.marks?.map(
        (offsetMs, place) =>
          overlaps([startMs + offsetMs, startMs + offsetMs]) && (
            <div
              key={place}
              title={`Event at +${formatDuration(offsetMs)}`}
              style={{ left: `${percentOf(startMs + offsetMs, range)}%` }}
              className="absolute top-2.5 size-2 -translate-x-1/2 rotate-45 border border-ink bg-surface"
            />
          ),
      )}
    </div>
  );
}
