"use client";

import { useQuery } from "@tanstack/react-query";
import { Flag, Table2, ZoomIn, ZoomOut } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ComponentProps, ReactNode } from "react";
import { OVERLAY_COLOURS } from "@/components/charts/style";
import { QueryError } from "@/components/data/query-error";
import { useLiveQuery } from "@/components/data/use-live-query";
import { formatCount, formatValue, unitLabel } from "@/components/format";
import { ExportMenu } from "@/components/signals/export-menu";
import { FilterBar, FilterChip, SelectFilter, TextFilter } from "@/components/signals/filters";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Figures, type Figure } from "@/components/ui/figures";
import { Skeleton } from "@/components/ui/skeleton";
import { Time } from "@/components/ui/time";
import type { Series } from "@/lib/streams/schemas";
import { PointTable } from "./point-table";
import { PRESETS, seriesParams, seriesQuery, seriesView, subjectsQuery, type SeriesView } from "./queries";
import { StreamChart } from "./stream-chart";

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

function Toggle({ isOn, ...button }: ComponentProps<typeof Button> & { isOn: boolean }): ReactNode {
  return (
    <Button
      size="small"
      aria-pressed={isOn}
      className="aria-pressed:border-accent aria-pressed:bg-accent-soft aria-pressed:text-accent"
      {...button}
    />
  );
}

const [EARLIEST, LATEST] = [Date.parse("0001-01-01T00:00:00Z"), Date.parse("9999-12-31T23:59:59Z")];

/** About its middle: the way to zoom without a mouse. */
function scaled({ from, to }: Series, factor: number): Pick<SeriesView, "from" | "to"> {
  const middle = (Date.parse(from) + Date.parse(to)) / 2;
  const half = Math.max(1, (middle - Date.parse(from)) * factor);
  return {
    from: new Date(Math.max(EARLIEST, middle - half)).toISOString(),
    to: new Date(Math.min(LATEST, middle + half)).toISOString(),
  };
}

interface StreamExplorerProps {
  project: string;
  streamId: string;
  knownStreams: string[];
}

export function StreamExplorer({ project, streamId, knownStreams }: StreamExplorerProps): ReactNode {
  const [view, setView] = useQueryStates(seriesView, { history: "push" });
  const { data: series, error } = useLiveQuery(seriesQuery(project, streamId, seriesParams(view)));
  const { queryKey, queryFn } = subjectsQuery(project, streamId);
  const subjects = useQuery({ queryKey, queryFn }).data?.items ?? [];
  if (!series) return error ? <QueryError error={error} /> : <Skeleton lines={8} />;

  const change = (changes: Partial<SeriesView>): void => void setView({ ...changes, cursor: null });
  const setRange = (range: Partial<SeriesView>): void =>
    change({ from: null, to: null, last: null, ...range });
  const overlayIds = [...new Set(view.overlay)]
    .filter((id) => id !== streamId)
    .slice(0, OVERLAY_COLOURS.length);
  const offered = knownStreams.filter((id) => id !== streamId && !overlayIds.includes(id));
  const filter = {
    stream: streamId,
    unit: series.unit,
    subject: view.subject,
    from: series.from,
    to: series.to,
  };

  return (
    <>
      <QueryError error={error} />
      <Figures figures={figuresOf(series)} />
      <FilterBar end={<ExportMenu project={project} kind="observation" filter={filter} />}>
        {(subjects.length > 0 || view.subject) && (
          <TextFilter
            label="Subject"
            value={view.subject}
            suggestions={subjects}
            onChange={(subject) => change({ subject })}
          />
        )}
        {offered.length > 0 && overlayIds.length < OVERLAY_COLOURS.length && (
          <SelectFilter<string>
            label="Overlay a stream"
            none="Overlay a stream"
            value={null}
            choices={offered.map((id) => [id, id])}
            onChange={(id) => id && change({ overlay: [...overlayIds, id] })}
          />
        )}
        {overlayIds.map((id) => (
          <FilterChip
            key={id}
            onRemove={() => change({ overlay: overlayIds.filter((other) => other !== id) })}
          >
            {id}
          </FilterChip>
        ))}
        {series.units.length > 1 &&
          series.units.map((unit) => (
            <Toggle key={unit} isOn={unit === series.unit} onClick={() => change({ unit })}>
              {unitLabel(unit) ? `In ${unitLabel(unit)}` : "Without a unit"}
            </Toggle>
          ))}
      </FilterBar>
      <Card
        title={
          <>
            <Time value={series.from} /> <span className="font-normal text-muted">to</span>{" "}
            <Time value={series.to} />
          </>
        }
        actions={
          <>
            <div role="group" aria-label="Range" className="flex gap-1">
              {PRESETS.map((last) => (
                <Toggle key={last} isOn={view.last === last} onClick={() => setRange({ last })}>
                  {last}
                </Toggle>
              ))}
              <Toggle isOn={!(view.from ?? view.to ?? view.last)} onClick={() => setRange({})}>
                All
              </Toggle>
            </div>
            <div className="flex gap-1">
              <Button
                size="small"
                icon={ZoomIn}
                aria-label="Zoom in"
                onClick={() => setRange(scaled(series, 0.5))}
              />
              <Button
                size="small"
                icon={ZoomOut}
                aria-label="Zoom out"
                onClick={() => setRange(scaled(series, 2))}
              />
            </div>
            <Toggle icon={Flag} isOn={view.markers} onClick={() => change({ markers: !view.markers })}>
              Alerts
            </Toggle>
            <Toggle icon={Table2} isOn={view.table} onClick={() => change({ table: !view.table })}>
              Table
            </Toggle>
          </>
        }
      >
        <StreamChart
          project={project}
          series={series}
          overlayIds={overlayIds}
          showsMarkers={view.markers}
          onZoom={setRange}
        />
      </Card>
      {view.table && (
        <div className="mt-5">
          <PointTable project={project} filter={filter} />
        </div>
      )}
    </>
  );
}
