"use client";

import { CalendarOff, ZoomOut } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { SeriesChart } from "@/components/charts/series-chart";
import { QueryError } from "@/components/data/query-error";
import { useLiveQuery } from "@/components/data/use-live-query";
import { formatCount, formatDuration, formatValue, unitLabel } from "@/components/format";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Figures, type Figure } from "@/components/ui/figures";
import { Skeleton } from "@/components/ui/skeleton";
import { Time, useZoneName } from "@/components/ui/time";
import type { Series } from "@/lib/streams/schemas";
import { seriesView, seriesQuery } from "./queries";

function figuresOf({ count, missing, min, max, mean, unit }: Series): Figure[] {
  const measure = (label: string, value: number | null): Figure => ({
    label,
    value: formatValue(value),
    exact: value,
    suffix: value === null ? undefined : unitLabel(unit),
  });
  return [
    {
      label: "Count",
      value: formatCount(count),
      suffix: missing > 0 ? `and ${formatCount(missing)} missing` : undefined,
    },
    measure("Minimum", min),
    measure("Maximum", max),
    measure("Mean", mean),
  ];
}

function caption({ buckets, bucketMs }: Series, zone: string): string {
  const isRaw = buckets.every(({ count }) => count <= 1);
  const what = isRaw
    ? `Each point is one observation, placed to within ${formatDuration(bucketMs)}.`
    : `The line is the mean of each ${formatDuration(bucketMs)}; the band runs from its minimum to its maximum.`;
  return `${what} Times are in ${zone}. Drag across the chart to zoom.`;
}

export function StreamExplorer({ project, streamId }: { project: string; streamId: string }): ReactNode {
  const [view, setView] = useQueryStates(seriesView, { history: "push" });
  const { data: series, error } = useLiveQuery(seriesQuery(project, streamId, view));
  const zone = useZoneName();
  if (!series) return error ? <QueryError error={error} /> : <Skeleton lines={8} />;

  return (
    <>
      <QueryError error={error} />
      <Figures figures={figuresOf(series)} />
      <Card
        title={
          <>
            <Time value={series.from} /> <span className="font-normal text-muted">to</span>{" "}
            <Time value={series.to} />
          </>
        }
        actions={
          <>
            {series.units.length > 1 &&
              series.units.map((unit) => (
                <Button
                  key={unit}
                  size="small"
                  variant={unit === series.unit ? "primary" : "secondary"}
                  aria-pressed={unit === series.unit}
                  onClick={() => setView({ unit })}
                >
                  {unitLabel(unit) ? `In ${unit}` : "Without a unit"}
                </Button>
              ))}
            {(view.from ?? view.to) && (
              <Button size="small" icon={ZoomOut} onClick={() => setView({ from: null, to: null })}>
                Show all
              </Button>
            )}
          </>
        }
      >
        {series.count === 0 ? (
          <EmptyState icon={CalendarOff} title="Nothing to draw">
            No observation in this range holds a number.
          </EmptyState>
        ) : (
          <figure className="p-4 pl-1 sm:pl-2">
            <SeriesChart series={series} onZoom={setView} />
            <figcaption className="mt-2 pl-3 text-xs text-muted">{caption(series, zone)}</figcaption>
          </figure>
        )}
      </Card>
    </>
  );
}
