"use client";

import type { ReactNode } from "react";
import { Line, LineChart, YAxis } from "recharts";

/** A stream's latest means, small enough for a row of a table. */
export function TrendLine({ means }: { means: (number | null)[] }): ReactNode {
  return (
    <div aria-hidden className="pointer-events-none h-8 w-36">
      <LineChart
        width={144}
        height={32}
        data={means.map((mean) => ({ mean }))}
        accessibilityLayer={false}
        margin={{ top: 3, right: 3, bottom: 3, left: 3 }}
      >
        <YAxis hide domain={["dataMin", "dataMax"]} />
        <Line
          dataKey="mean"
          stroke="var(--color-accent)"
          strokeWidth={1.5}
          dot={means.length === 1}
          isAnimationActive={false}
        />
      </LineChart>
    </div>
  );
}
