import { useRouter } from "next/navigation";
import { memo, type ReactNode } from "react";
import { CartesianGrid, Scatter, ScatterChart, Tooltip, XAxis, YAxis, ZAxis } from "recharts";
import { AXIS } from "@/components/charts/style";
import { formatTick, timeTicks } from "@/components/charts/time-axis";
import { countOf, formatDuration } from "@/components/format";
import { paths } from "@/components/paths";
import { formatLocalTime } from "@/components/ui/time";
import { placed } from "@/components/waterfall/scale";
import { useRangeDrag } from "@/components/waterfall/use-range-drag";
import type { Interval } from "@/lib/formats/traces/timing";
import type { TraceSummary } from "@/lib/traces/schemas";

const [AXIS_WIDTH, AXIS_HEIGHT, MARGIN] = [60, 28, 16];
/** A logarithmic axis has no zero. */
const SHORTEST_MS = 0.01;

interface Point {
  time: number;
  ms: number;
  trace: TraceSummary;
}

function PointTooltip({ point }: { point: Point | undefined }): ReactNode {
  if (!point) return null;
  const { name, durationMs, spanCount, errorCount } = point.trace;
  return (
    <div className="max-w-64 rounded-lg border bg-surface px-3 py-2 text-xs tabular-nums shadow-float">
      <p className="text-muted">{formatLocalTime(point.time)}</p>
      <p className="mt-0.5 truncate text-sm font-semibold">{name}</p>
      <p className="text-muted">
        {[formatDuration(durationMs), countOf(spanCount, "span"), countOf(errorCount, "error")].join(" · ")}
      </p>
    </div>
  );
}

const ROUND_DURATIONS = [SHORTEST_MS, 0.1, 1, 10, 100, 1000, 10_000, 60_000, 600_000, 3_600_000, 86_400_000];

/** From the last round duration below all the values to the first above them. */
function durationTicks(values: number[]): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const first = ROUND_DURATIONS.findLastIndex((ms) => ms <= least);
  const last = ROUND_DURATIONS.findIndex((ms) => ms > most);
  return last < 0 ? [...ROUND_DURATIONS.slice(first), most * 2] : ROUND_DURATIONS.slice(first, last + 1);
}

interface DurationPlotProps {
  project: string;
  /** At least one. */
  traces: TraceSummary[];
  onRange: (range: Interval) => void;
}

function timeDomain(traces: TraceSummary[]): Interval {
  const times = traces.map(({ startedAt }) => Date.parse(startedAt));
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const margin = Math.max((last - first) * 0.02, 1000);
  return [first - margin, last + margin];
}

const Chart = memo(function Chart({ project, traces }: Omit<DurationPlotProps, "onRange">): ReactNode {
  const router = useRouter();
  const points = traces.map((trace): Point => ({
    time: Date.parse(trace.startedAt),
    ms: Math.max(trace.durationMs, SHORTEST_MS),
    trace,
  }));
  const [domain, durations] = [timeDomain(traces), durationTicks(points.map(({ ms }) => ms))];
  const series = { isAnimationActive: false, fillOpacity: 0.75, cursor: "pointer" };
  const open = ({ payload }: { payload?: Point }): void =>
    payload && router.push(paths.trace(project, payload.trace.traceId));
  return (
    <ScatterChart
      responsive
      width="100%"
      height="100%"
      accessibilityLayer={false}
      margin={{ top: 8, right: MARGIN, bottom: 0, left: 0 }}
    >
      <CartesianGrid vertical={false} stroke="var(--color-line)" />
      <XAxis
        {...AXIS}
        dataKey="time"
        type="number"
        height={AXIS_HEIGHT}
        domain={domain}
        ticks={timeTicks(domain)}
        tickFormatter={formatTick}
        minTickGap={32}
      />
      <YAxis
        {...AXIS}
        dataKey="ms"
        type="number"
        scale="log"
        width={AXIS_WIDTH}
        domain={[durations[0] ?? 1, durations.at(-1) ?? 10]}
        ticks={durations}
        tickFormatter={formatDuration}
      />
      <ZAxis range={[48, 48]} />
      <Tooltip
        cursor={false}
        isAnimationActive={false}
        content={({ payload }) => <PointTooltip point={payload[0]?.payload as Point | undefined} />}
      />
      <Scatter
        {...series}
        data={points.filter(({ trace }) => trace.errorCount === 0)}
        fill="var(--color-accent)"
        onClick={open}
      />
      <Scatter
        {...series}
        data={points.filter(({ trace }) => trace.errorCount > 0)}
        fill="var(--color-bad)"
        shape="triangle"
        onClick={open}
      />
    </ScatterChart>
  );
});

/** The table beneath has the same traces, for those who cannot use a picture. */
export function DurationPlot({ project, traces, onRange }: DurationPlotProps): ReactNode {
  const domain = timeDomain(traces);
  const { draft, handlers } = useRangeDrag(domain, onRange);
  const plotArea = { left: AXIS_WIDTH, right: MARGIN };
  return (
    <div role="img" aria-label="Duration against start time" className="relative h-full select-none">
      <Chart project={project} traces={traces} />
      <div
        {...handlers}
        style={{ ...plotArea, height: AXIS_HEIGHT }}
        className="absolute bottom-0 cursor-crosshair touch-pan-y"
      />
      {draft && (
        <div style={plotArea} className="pointer-events-none absolute inset-y-0">
          <div
            style={placed(draft, domain)}
            className="absolute inset-y-0 border-x border-accent bg-accent/15"
          />
        </div>
      )}
    </div>
  );
}
