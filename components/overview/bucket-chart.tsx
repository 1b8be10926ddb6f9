"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Bar, CartesianGrid, ComposedChart, Line, Tooltip, XAxis, YAxis } from "recharts";
import { AXIS, TOOLTIP } from "@/components/charts/style";
import { timeAxis } from "@/components/charts/time-axis";
import { formatDuration } from "@/components/format";
import { formatLocalTime } from "@/components/ui/time";
import { useHydrated } from "@/components/ui/use-hydrated";
import type { RowsLink, Span } from "./links";

interface BucketChartProps {
  label: string;
  shape: "bars" | "lines";
  buckets: Span[];
  series: { name: string; colour: string; values: (number | undefined)[] }[];
  format: (value: number) => string;
  rowsOf: RowsLink;
}

type Row = Span & { time: number; index: number };

/** A click on a bucket opens its rows. */
export function BucketChart({ label, shape, buckets, series, format, rowsOf }: BucketChartProps): ReactNode {
  const router = useRouter();
  const rows = buckets.map((span, index) => ({
    ...span,
    index,
    time: (Date.parse(span.from) + Date.parse(span.to)) / 2,
  }));
  const domain: [number, number] = [Date.parse(rows[0]?.from ?? ""), Date.parse(rows.at(-1)?.to ?? "")];
  const open = (row: Row | undefined): void => row && router.push(rowsOf(row));

  return (
    <div className="h-48 px-1 pb-2 **:cursor-pointer">
      {useHydrated() && (
        <ComposedChart
          responsive
          width="100%"
          height="100%"
          data={rows}
          aria-label={label}
          margin={{ top: 12, right: 16, bottom: 0, left: 4 }}
          onClick={({ activeLabel }) => open(rows.find(({ time }) => time === activeLabel))}
        >
          <CartesianGrid vertical={false} stroke="var(--color-line)" />
          <XAxis {...timeAxis(domain)} interval="equidistantPreserveStart" />
          <YAxis
            {...AXIS}
            width={56}
            tickCount={4}
            allowDecimals={shape === "lines"}
            tickFormatter={(value: number) => format(value).replace(" ", "\u00a0")}
          />
          <Tooltip
            isAnimationActive={false}
            content={({ activeIndex }) => {
              const row = activeIndex == null ? undefined : rows[Number(activeIndex)];
              return (
                row && (
                  <div className={TOOLTIP}>
                    <p className="text-muted">
                      {formatDuration(Date.parse(row.to) + 1 - Date.parse(row.from))} from{" "}
                      {formatLocalTime(Date.parse(row.from))}
                    </p>
                    {series.map(({ name, values: { [row.index]: value } }) => (
                      <p key={name}>
                        {name}: {value === undefined ? "–" : format(value)}
                      </p>
                    ))}
                  </div>
                )
              );
            }}
          />
          {series.map(({ name, colour, values }) => {
            const mark = { name, dataKey: ({ index }: Row) => values[index], isAnimationActive: false };
            return shape === "bars" ? (
              <Bar
                key={name}
                {...mark}
                stackId="all"
                maxBarSize={28}
                fill={colour}
                // The chart knows the bucket only after a hover, which a tap or a quick click does not give it.
                onClick={({ payload }, _index, event) => {
                  event.stopPropagation();
                  open(payload as Row);
                }}
              />
            ) : (
              <Line
                key={name}
                {...mark}
                connectNulls
                stroke={colour}
                strokeWidth={1.5}
                dot={{ r: 1.5, fill: colour }}
              />
            );
          })}
        </ComposedChart>
      )}
    </div>
  );
}
