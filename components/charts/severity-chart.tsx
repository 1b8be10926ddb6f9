"use client";

import type { ReactNode } from "react";
import { Bar, BarChart, CartesianGrid, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import { asWords, formatCount, formatDuration } from "@/components/format";
import { formatLocalTime } from "@/components/ui/time";
import { useHydrated } from "@/components/ui/use-hydrated";
import { Severity } from "@/lib/formats/signal-spec/signal";
import type { Timeline } from "@/lib/triage/schemas";
import { Legend, Swatch } from "./legend";
import { toBars, type SeverityBar } from "./severity-bars";
import { AXIS, SEVERITY_COLOURS, TOOLTIP } from "./style";
import { timeAxis } from "./time-axis";

interface SeverityChartProps {
  timeline: Timeline;
  /** Times at which a remediation was deployed. */
  deployments?: string[];
  onPick?: (range: { from: string; to: string }) => void;
}

export function SeverityChart({ timeline, deployments = [], onPick }: SeverityChartProps): ReactNode {
  const isHydrated = useHydrated();
  const { bucketMs, rows } = toBars(timeline, deployments.map(Date.parse));
  const times = rows.map(({ time }) => time);
  const domain: [number, number] = [Math.min(...times) - bucketMs / 2, Math.max(...times) + bucketMs / 2];

  function pick(middle: number): void {
    const from = middle - bucketMs / 2;
    onPick?.({
      from: new Date(from).toISOString(),
      to: new Date(from + bucketMs - 1).toISOString().replace("Z", "999Z"),
    });
  }

  return (
    <figure className="p-4 pl-1">
      <div className="h-32">
        {isHydrated && (
          <BarChart
            responsive
            width="100%"
            height="100%"
            data={rows}
            aria-label="Signals over time, by severity"
            margin={{ top: 6, right: 12, bottom: 0, left: 4 }}
            onClick={({ activeLabel }) => typeof activeLabel === "number" && pick(activeLabel)}
          >
            <CartesianGrid vertical={false} stroke="var(--color-line)" />
            <XAxis {...timeAxis(domain)} />
            <YAxis {...AXIS} width="auto" allowDecimals={false} tickCount={3} />
            <Tooltip
              isAnimationActive={false}
              cursor={{ fill: "var(--color-sunken)" }}
              content={({ payload }) => {
                const row = payload[0]?.payload as SeverityBar | undefined;
                return (
                  row && (
                    <div className={TOOLTIP}>
                      <p className="text-muted">
                        {formatDuration(bucketMs)} from {formatLocalTime(row.time - bucketMs / 2)}
                      </p>
                      {Severity.options
                        .filter((severity) => row[severity])
                        .map((severity) => (
                          <p key={severity}>
                            {formatCount(row[severity] ?? 0)} {severity}
                          </p>
                        ))}
                    </div>
                  )
                );
              }}
            />
            {Severity.options.map((severity) => (
              <Bar
                key={severity}
                dataKey={severity}
                stackId="all"
                maxBarSize={28}
                fill={SEVERITY_COLOURS[severity]}
                isAnimationActive={false}
              />
            ))}
            {deployments.map((time, index) => (
              <ReferenceLine key={index} x={Date.parse(time)} stroke="var(--color-good)" strokeWidth={2} />
            ))}
          </BarChart>
        )}
      </div>
      <Legend
        entries={[
          ...Severity.options.map((severity) => ({
            label: asWords(severity),
            mark: <Swatch colour={SEVERITY_COLOURS[severity]} />,
          })),
          ...(deployments.length > 0
            ? [{ label: "Remediation deployed", mark: <Swatch colour="var(--color-good)" /> }]
            : []),
        ]}
      />
    </figure>
  );
}
