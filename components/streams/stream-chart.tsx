"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { CalendarOff } from "lucide-react";
import type { ReactNode } from "react";
import { SeriesChart, type ChartLine } from "@/components/charts/series-chart";
import { ACCENT, OVERLAY_COLOURS } from "@/components/charts/style";
import { QueryError } from "@/components/data/query-error";
import { useLiveQuery } from "@/components/data/use-live-query";
import { formatDuration } from "@/components/format";
import { operationalSignalsQuery } from "@/components/signals/queries";
import { EmptyState } from "@/components/ui/empty-state";
import { useZoneName } from "@/components/ui/time";
import type { Series } from "@/lib/streams/schemas";
import { overlaysQuery } from "./queries";

const MOST_MARKERS = 100;

function caption({ buckets, bucketMs }: Series, zone: string): string {
  const isRaw = buckets.every(({ count }) => count <= 1);
  const what = isRaw
    ? `Each point is one observation, placed to within ${formatDuration(bucketMs)}.`
    : `The line is the mean of each ${formatDuration(bucketMs)}; the band runs from its minimum to its maximum.`;
  return `${what} Times are in ${zone}. Drag across the chart to zoom.`;
}

interface StreamChartProps {
  project: string;
  series: Series;
  overlayIds: string[];
  showsMarkers: boolean;
  onZoom: (range: { from: string; to: string }) => void;
}

/** An overlay that cannot be converted gets a chart of its own below, so that no axis ever has two units. */
export function StreamChart({
  project,
  series,
  overlayIds,
  showsMarkers,
  onZoom,
}: StreamChartProps): ReactNode {
  const zone = useZoneName();
  const overlays = useLiveQuery(overlaysQuery(project, overlayIds, series));
  const { queryKey, queryFn } = operationalSignalsQuery(project, {
    from: series.from,
    to: series.to,
    limit: MOST_MARKERS,
  });
  const signals = useQuery({
    queryKey,
    queryFn,
    enabled: showsMarkers,
    placeholderData: keepPreviousData,
    refetchInterval: 15_000,
  });
  const markers = (showsMarkers && signals.data?.items) || [];

  const others = (overlays.data ?? []).map((other, index): ChartLine => ({
    series: other,
    colour: OVERLAY_COLOURS[index] ?? ACCENT,
  }));
  const alike = others.filter((line) => line.series.unit === series.unit);
  const apart = others.filter((line) => !alike.includes(line));
  if ([series, ...others.map((line) => line.series)].every(({ count }) => count === 0)) {
    return (
      <EmptyState icon={CalendarOff} title="Nothing to draw">
        No observation in this range holds a number.
      </EmptyState>
    );
  }
  return (
    <figure className="p-4 pl-1 sm:pl-2">
      <QueryError error={overlays.error} />
      <SeriesChart lines={[{ series, colour: ACCENT }, ...alike]} markers={markers} onZoom={onZoom} />
      {apart.map((line) => (
        <div key={line.series.streamId} className="mt-4 border-t pt-3">
          <SeriesChart isShort lines={[line]} markers={markers} onZoom={onZoom} />
        </div>
      ))}
      <figcaption className="mt-3 pl-3 text-xs text-muted">
        {caption(series, zone)}
        {apart.length > 0 && " A stream whose unit does not convert is drawn apart."}
        {showsMarkers &&
          signals.data?.nextCursor &&
          ` Only the latest ${MOST_MARKERS} tickets and alerts are marked.`}
      </figcaption>
    </figure>
  );
}
