import { useMemo, type ReactNode } from "react";
import { formatCount } from "@/components/format";
import { SLOW_MS } from "@/lib/formats/traces/colours";
import { GRADE_COLOURS } from "./span-row";
import type { WaterfallState } from "./use-waterfall";

const MOST_LISTED = 12;

export function Legend({ waterfall: { rows, colours, setView } }: { waterfall: WaterfallState }): ReactNode {
  const hasLayers = useMemo(() => rows.some(({ span }) => span.layer), [rows]);
  const other = colours.grouping === "layer" ? "service" : "layer";
  const unlisted = colours.byGroup.size - MOST_LISTED;
  return (
    <div className="flex flex-wrap items-center gap-x-4 gap-y-1 border-t px-4 py-2 text-xs text-muted">
      {[...colours.byGroup].slice(0, MOST_LISTED).map(([group, colour]) => (
        <span key={group} className="flex max-w-48 items-center gap-1.5">
          <span aria-hidden className="size-2 shrink-0 rounded-xs" style={{ background: colour }} />
          <span className="truncate">{group}</span>
        </span>
      ))}
      {unlisted > 0 && <span>and {formatCount(unlisted)} more</span>}
      {hasLayers && (
        <button type="button" className="text-link py-1" onClick={() => setView({ colour: other })}>
          Colour by {other}
        </button>
      )}
      <span className="ml-auto flex gap-3">
        <span className={GRADE_COLOURS.slow}>Slow: {SLOW_MS.slow} ms or more</span>
        <span className={GRADE_COLOURS.verySlow}>Very slow: {SLOW_MS.verySlow} ms</span>
      </span>
    </div>
  );
}
