import { clsx } from "clsx";
import { scaleLinear } from "d3-scale";
import type { ReactNode } from "react";
import type { Interval } from "@/lib/formats/traces/timing";
import { percentOf, placed } from "./scale";
import { ROW_COLUMNS } from "./span-row";
import { useRangeDrag } from "./use-range-drag";

const UNITS = [
  ["s", 1000],
  ["ms", 1],
  ["µs", 0.001],
] as const;

/** Round moments, with as many digits as tell them apart. None is so near the end that its label would be cut. */
export function rulerTicks(range: Interval): { percent: number; label: string }[] {
  const [unit, size] = UNITS.find(([, size]) => range[1] >= size) ?? UNITS[1];
  const scale = scaleLinear().domain(range.map((ms) => ms / size));
  const format = scale.tickFormat(4);
  return scale
    .ticks(4)
    .map((tick) => ({
      percent: percentOf(tick * size, range),
      label: tick === 0 ? "0" : `${format(tick)} ${unit}`,
    }))
    .filter(({ percent }) => percent < 90);
}

export function Ruler({ range, onZoom }: { range: Interval; onZoom: (range: Interval) => void }): ReactNode {
  const { draft, handlers } = useRangeDrag(range, onZoom);
  return (
    <div
      aria-hidden
      className={clsx(
        ROW_COLUMNS,
        "overflow-hidden border-b bg-canvas/60 text-xs/7 text-muted [scrollbar-gutter:stable]",
      )}
    >
      <div className="px-4 font-medium">Span</div>
      <div className="border-r pr-2 text-right font-medium">Took</div>
      <div {...handlers} className="relative mx-2 cursor-crosshair touch-pan-y tabular-nums select-none">
        {rulerTicks(range).map(({ percent, label }) => (
          <span
            key={label}
            style={{ left: `${percent}%` }}
            className="absolute border-l pl-1 whitespace-nowrap @max-2xl:even:hidden"
          >
            {label}
          </span>
        ))}
        {draft && (
          <div
            style={placed(draft, range)}
            className="absolute inset-y-0 border-x border-accent bg-accent/15"
          />
        )}
      </div>
    </div>
  );
}
