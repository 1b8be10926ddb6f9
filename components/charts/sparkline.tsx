"use client";

import type { ReactNode } from "react";
import { Area, AreaChart, XAxis, YAxis } from "recharts";
import type { Series } from "@/lib/streams/schemas";
import { toChartPoints } from "./chart-points";

/** The shape of a stream at a glance. The figures beside it say the same in words. */
export function Sparkline({ buckets, from, to }: Pick<Series, "buckets" | "from" | "to">): ReactNode {
  return (
    <div aria-hidden className="pointer-events-none h-16 border-b">
      <AreaChart
        responsive
        width="100%"
        height="100%"
        data={toChartPoints(buckets)}
        accessibilityLayer={false}
        margin={{ top: 4, right: 0, bottom: 2, left: 0 }}
      >
        <XAxis hide dataKey="time" type="number" domain={[Date.parse(from), Date.parse(to)]} />
        <YAxis hide domain={["dataMin", "dataMax"]} />
        <Area
          dataKey="mean"
          baseValue="dataMin"
          stroke="var(--color-accent)"
          strokeWidth={1.5}
          fill="var(--color-accent)"
          fillOpacity={0.1}
          isAnimationActive={false}
        />
      </AreaChart>
    </div>
  );
}
