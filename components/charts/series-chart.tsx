"use client";

import { clsx } from "clsx";
import { Fragment, useMemo, useState, type ReactNode } from "react";
import {
  Area,
  CartesianGrid,
  ComposedChart,
  Line,
  ReferenceArea,
  ReferenceLine,
  Tooltip,
  XAxis,
  YAxis,
} from "recharts";
import { unitLabel } from "@/components/format";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import type { Series } from "@/lib/streams/schemas";
import { alignLines, toChartPoints, type ChartPoint, type ChartRow } from "./chart-points";
import { Legend, Swatch } from "./legend";
import { SeriesTooltip } from "./series-tooltip";
import { ACCENT, AXIS, formatAxisValue, SEVERITY_COLOURS } from "./style";
import { timeAxis } from "./time-axis";

const FEW_POINTS = 60;
const STILL = { isAnimationActive: false };
const SPREAD_COLOUR = "var(--color-muted)";

export interface ChartLine {
  series: Series;
  colour: string;
}

export type Marker = Pick<OperationalSignal, "id" | "severity" | "summary" | "observed_at">;

/** They differ in shape, so that colour is not needed to tell them apart. */
function QualityMark({
  quality,
  x,
  y,
}: {
  quality: "suspect" | "estimated";
  x: number;
  y: number;
}): ReactNode {
  return quality === "suspect" ? (
    <path data-quality={quality} d={`M${x} ${y - 5}l4.5 8h-9z`} fill="var(--color-bad)" />
  ) : (
    <path
      data-quality={quality}
      d={`M${x} ${y - 4}l4 4l-4 4l-4 -4z`}
      fill="var(--color-surface)"
      stroke="var(--color-warn)"
      strokeWidth={1.5}
    />
  );
}

function dotAt(
  point: ChartPoint | undefined,
  { x, y, colour, isSparse }: { x: number; y: number; colour: string; isSparse: boolean },
): ReactNode {
  if (!point || point.isFiller) return null;
  if (point.suspect || point.estimated)
    return <QualityMark quality={point.suspect ? "suspect" : "estimated"} x={x} y={y} />;
  return (isSparse || point.isAlone) && <circle cx={x} cy={y} r={2.5} fill={colour} />;
}

function labelOf({ streamId, unit, units }: Series): string {
  if (!units.includes(unit)) return `${streamId}, converted from ${units[0]}`;
  return unitLabel(unit) ? `${streamId}, in ${unitLabel(unit)}` : streamId;
}

function legendOf(lines: ChartLine[], markers: Marker[]): { label: string; mark: ReactNode }[] {
  const qualities = (["suspect", "estimated"] as const).filter((quality) =>
    lines.some(({ series }) => series[quality] > 0),
  );
  return [
    ...lines.map(({ series, colour }) => ({ label: labelOf(series), mark: <Swatch colour={colour} /> })),
    ...(lines[0]?.series.uncertainty == null
      ? []
      : [{ label: "Uncertainty", mark: <Swatch colour="var(--color-line-strong)" /> }]),
    ...qualities.map((quality) => ({
      label: quality === "suspect" ? "Suspect" : "Estimated",
      mark: (
        <svg aria-hidden width={12} height={12}>
          <QualityMark quality={quality} x={6} y={6} />
        </svg>
      ),
    })),
    ...(markers.length > 0
      ? [
          {
            label: "Ticket or alert",
            mark: <span aria-hidden className="h-3 border-l border-dashed border-ink" />,
          },
        ]
      : []),
  ];
}

interface SeriesChartProps {
  /** All in one unit and over one range. */
  lines: [ChartLine, ...ChartLine[]];
  markers: Marker[];
  isShort?: boolean;
  onZoom: (range: { from: string; to: string }) => void;
}

export function SeriesChart({ lines, markers, isShort, onZoom }: SeriesChartProps): ReactNode {
  const rows = useMemo(() => alignLines(lines.map(({ series }) => toChartPoints(series.buckets))), [lines]);
  const [drag, setDrag] = useState<{ start: number; end: number }>();
  const height = isShort ? "h-44" : "h-72 sm:h-96";
  // The axis is in the reader's zone, which the server does not know.
  if (!useHydrated()) return <div className={height} />;

  const { series } = lines[0];
  const first = Math.min(Date.parse(series.from), rows[0]?.time ?? Infinity);
  const last = Date.parse(series.to);
  const domain: [number, number] = last - first > 1 ? [first, last] : [first - 60_000, last + 60_000];
  const markersNear = (time: number): Marker[] =>
    markers.filter(({ observed_at }) => Math.abs(Date.parse(observed_at) - time) <= (last - first) / 100);

  function finishDrag(): void {
    setDrag(undefined);
    if (!drag || drag.start === drag.end) return;
    const [from, to] = [Math.min(drag.start, drag.end), Math.max(drag.start, drag.end) + series.bucketMs];
    onZoom({ from: new Date(from).toISOString(), to: new Date(to).toISOString() });
  }

  return (
    <>
      <div className={clsx(height, "select-none")}>
        <ComposedChart
          responsive
          width="100%"
          height="100%"
          data={rows}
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
          <XAxis {...timeAxis(domain)} />
          {/* A fixed width keeps the times of stacked charts above each other. */}
          <YAxis
            {...AXIS}
            width={64}
            domain={["auto", "auto"]}
            niceTicks="snap125"
            tickFormatter={formatAxisValue}
          />
          <Tooltip
            {...STILL}
            filterNull={false}
            cursor={{ stroke: "var(--color-line-strong)" }}
            content={({ payload }) => {
              const row = payload[0]?.payload as ChartRow | undefined;
              return row && <SeriesTooltip row={row} lines={lines} markers={markersNear(row.time)} />;
            }}
          />
          {markers.map(({ id, severity, observed_at }) => (
            <ReferenceLine
              key={id}
              x={Date.parse(observed_at)}
              stroke={SEVERITY_COLOURS[severity]}
              strokeDasharray="3 3"
            />
          ))}
          <Area
            {...STILL}
            dataKey="points.0.spread"
            stroke="none"
            fill={SPREAD_COLOUR}
            fillOpacity={0.18}
            activeDot={false}
          />
          {lines.map(({ series: { streamId, buckets }, colour }, line) => (
            <Fragment key={streamId}>
              <Area
                {...STILL}
                dataKey={`points.${line}.band`}
                // A spike in one bucket is too narrow to show by its fill alone.
                stroke={colour}
                strokeOpacity={0.35}
                fill={colour}
                fillOpacity={0.2}
                activeDot={false}
              />
              <Line
                {...STILL}
                dataKey={`points.${line}.mean`}
                stroke={colour}
                strokeWidth={1.5}
                activeDot={{ r: 4, stroke: "var(--color-surface)" }}
                dot={({ cx, cy, index }) =>
                  cx != null &&
                  cy != null && (
                    <Fragment key={index}>
                      {dotAt(rows[index]?.points[line], {
                        x: cx,
                        y: cy,
                        colour,
                        isSparse: buckets.length <= FEW_POINTS,
                      })}
                    </Fragment>
                  )
                }
              />
            </Fragment>
          ))}
          {drag && <ReferenceArea x1={drag.start} x2={drag.end} fill={ACCENT} fillOpacity={0.12} />}
        </ComposedChart>
      </div>
      <Legend entries={legendOf(lines, markers)} />
    </>
  );
}
