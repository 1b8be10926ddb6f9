"use client";

import { useMemo, useState, type ReactNode } from "react";
import { Area, CartesianGrid, ComposedChart, Line, ReferenceArea, Tooltip, XAxis, YAxis } from "recharts";
import { countOf, formatValue, unitLabel } from "@/components/format";
import { formatLocalTime } from "@/components/ui/time";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { Series } from "@/lib/streams/schemas";
import { toChartPoints, type ChartPoint } from "./chart-points";
import { formatTick, timeTicks } from "./time-axis";

const ACCENT = "var(--color-accent)";
const AXIS = { tick: { fill: "var(--color-muted)", fontSize: 12 }, tickLine: false, axisLine: false };
const FEW_POINTS = 60;

function PointTooltip({ point, unit }: { point: ChartPoint | undefined; unit: string }): ReactNode {
  if (!point?.band) return null;
  return (
    <div className="rounded-lg border bg-surface px-3 py-2 text-xs tabular-nums shadow-float">
      <p className="text-muted">{formatLocalTime(point.time)}</p>
      <p className="mt-0.5 text-sm font-semibold">
        {formatValue(point.mean)} {unitLabel(unit)}
      </p>
      {point.count > 1 && (
        <p className="text-muted">
          Mean of {countOf(point.count, "value")}, from {point.band.map(formatValue).join(" to ")}
        </p>
      )}
    </div>
  );
}

interface SeriesChartProps {
  series: Series;
  onZoom: (range: { from: string; to: string }) => void;
}

export function SeriesChart({ series, onZoom }: SeriesChartProps): ReactNode {
  const points = useMemo(() => toChartPoints(series.buckets), [series.buckets]);
  const [drag, setDrag] = useState<{ start: number; end: number }>();
  // The axis is in the reader's zone, which the server does not know.
  if (!useHydrated()) return <div className="h-72 sm:h-96" />;

  const first = Math.min(Date.parse(series.from), points[0]?.time ?? Infinity);
  const last = Date.parse(series.to);
  const domain: [number, number] = last - first > 1 ? [first, last] : [first - 60_000, last + 60_000];

  function finishDrag(): void {
    setDrag(undefined);
    if (!drag || drag.start === drag.end) return;
    const [from, to] = [Math.min(drag.start, drag.end), Math.max(drag.start, drag.end) + series.bucketMs];
    onZoom({ from: new Date(from).toISOString(), to: new Date(to).toISOString() });
  }

  return (
    <div className="h-72 select-none sm:h-96">
      <ComposedChart
        responsive
        width="100%"
        height="100%"
        data={points}
        aria-label={`Chart of ${series.streamId}`}
        margin={{ top: 8, right: 12, bottom: 0, left: 4 }}
        onMouseDown={({ activeLabel }) =>
          typeof activeLabel === "number" && setDrag({ start: activeLabel, end: activeLabel })
        }
        onMouseMove={({ activeLabel }) =>
          typeof activeLabel === "number" && setDrag((open) => open && { ...open, end: activeLabel })
        }
        onMouseUp={finishDrag}
        onMouseLeave={finishDrag}
      >
        <CartesianGrid vertical={false} stroke="var(--color-line)" />
        <XAxis
          {...AXIS}
          dataKey="time"
          type="number"
          domain={domain}
          ticks={timeTicks(domain)}
          tickFormatter={formatTick}
          tickMargin={8}
          minTickGap={24}
        />
        <YAxis
          {...AXIS}
          width="auto"
          domain={["auto", "auto"]}
          niceTicks="snap125"
          tickFormatter={formatValue}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: "var(--color-line-strong)" }}
          content={({ payload }) => (
            <PointTooltip point={payload[0]?.payload as ChartPoint | undefined} unit={series.unit} />
          )}
        />
        <Area
          dataKey="band"
          stroke="none"
          fill={ACCENT}
          fillOpacity={0.2}
          activeDot={false}
          isAnimationActive={false}
        />
        <Line
          dataKey="mean"
          stroke={ACCENT}
          strokeWidth={1.5}
          isAnimationActive={false}
          activeDot={{ r: 4, stroke: "var(--color-surface)" }}
          dot={({ cx, cy, index }) =>
            cy != null &&
            (points.length <= FEW_POINTS || points[index]?.isAlone) && (
              <circle key={index} cx={cx} cy={cy} r={2.5} fill={ACCENT} />
            )
          }
        />
        {drag && <ReferenceArea x1={drag.start} x2={drag.end} fill={ACCENT} fillOpacity={0.12} />}
      </ComposedChart>
    </div>
  );
}
