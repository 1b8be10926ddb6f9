"use client";

import { Braces, CalendarOff } from "lucide-react";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import type { Params } from "@/components/data/request";
import { formatValue } from "@/components/format";
import { paths } from "@/components/paths";
import { Measurement, qualityLabel } from "@/components/signals/measurement";
import { observationsQuery } from "@/components/signals/queries";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { Clipped, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";

/** The observations behind a chart, each with where it came from. */
export function PointTable({ project, filter }: { project: string; filter: Params }): ReactNode {
  return (
    <PagedList
      query={(view) => observationsQuery(project, { ...filter, ...view })}
      empty={
        <EmptyState icon={CalendarOff} title="No observations">
          None falls in this range.
        </EmptyState>
      }
    >
      {(events) => (
        <Table
          label="Observations"
          rows={events}
          rowKey={({ source, id }) => JSON.stringify([source, id])}
          columns={[
            { title: "Time", cell: ({ data }) => <Time value={data.timestamp} /> },
            {
              title: "Value",
              isNumeric: true,
              cell: ({ data }) => (
                <>
                  <Measurement value={data.value} unit={data.unit} />
                  {data.uncertainty !== undefined && (
                    <span className="text-muted max-sm:hidden"> ±{formatValue(data.uncertainty)}</span>
                  )}
                </>
              ),
            },
            {
              title: "Quality",
              from: "medium",
              cell: ({ data }) => <Clipped>{qualityLabel(data.quality)}</Clipped>,
            },
            { title: "Subject", from: "wide", cell: ({ data }) => <Clipped>{data.subject ?? "–"}</Clipped> },
            {
              title: "Provenance",
              isMain: true,
              from: "narrow",
              cell: ({ source, data }) => (
                <div className="text-xs">
                  <div title={source} className="truncate">
                    {source}
                  </div>
                  <div className="truncate font-mono text-muted">{data.provenance_id}</div>
                </div>
              ),
            },
            {
              title: "Event",
              isNumeric: true,
              cell: ({ source, id }) => (
                <ButtonLink
                  href={paths.signal(project, { kind: "observation", source, id })}
                  size="small"
                  variant="quiet"
                  icon={Braces}
                  aria-label="Show the event"
                />
              ),
            },
          ]}
        />
      )}
    </PagedList>
  );
}
