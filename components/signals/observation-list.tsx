"use client";

import { Radio } from "lucide-react";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { asWords } from "@/components/format";
import { paths } from "@/components/paths";
import { EmptyState } from "@/components/ui/empty-state";
import { Clipped, RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { Measurement } from "./measurement";
import { observationsQuery } from "./queries";

export function ObservationList({ project }: { project: string }): ReactNode {
  return (
    <PagedList
      query={(view) => observationsQuery(project, view)}
      empty={
        <EmptyState icon={Radio} title="No observations yet">
          Submit one, import a CSV file, or send UPSS events to <code>POST /api/v1/signals</code>.
        </EmptyState>
      }
    >
      {(events) => (
        <Table
          label="Observations"
          rows={events}
          rowKey={({ source, id }) => JSON.stringify([source, id])}
          columns={[
            {
              title: "Stream",
              isMain: true,
              cell: ({ data }) => (
                <RowTitle
                  href={paths.stream(project, data.stream_id)}
                  title={data.stream_id}
                  subtitle={<Time value={data.timestamp} />}
                />
              ),
            },
            { title: "Subject", from: "wide", cell: ({ data }) => <Clipped>{data.subject ?? "–"}</Clipped> },
            { title: "Source", from: "medium", cell: ({ source }) => <Clipped>{source}</Clipped> },
            {
              title: "Quality",
              from: "narrow",
              cell: ({ data }) => (
                <Clipped>{data.quality ? asWords(data.quality).replace("Ok", "OK") : "–"}</Clipped>
              ),
            },
            {
              title: "Value",
              isNumeric: true,
              cell: ({ data }) => <Measurement value={data.value} unit={data.unit} />,
            },
          ]}
        />
      )}
    </PagedList>
  );
}
