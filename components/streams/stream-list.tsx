"use client";

import { ChartLine } from "lucide-react";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { formatCount } from "@/components/format";
import { paths } from "@/components/paths";
import { ClassificationBadge } from "@/components/signals/badges";
import { Measurement } from "@/components/signals/measurement";
import { EmptyState } from "@/components/ui/empty-state";
import { Clipped, RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { streamsQuery } from "./queries";

export function StreamList({ project }: { project: string }): ReactNode {
  return (
    <PagedList
      query={(view) => streamsQuery(project, view)}
      empty={
        <EmptyState icon={ChartLine} title="No streams yet">
          A stream appears with its first observation, whether that comes by form, by file or through the API.
        </EmptyState>
      }
    >
      {(streams) => (
        <Table
          label="Streams"
          rows={streams}
          rowKey={({ streamId }) => streamId}
          columns={[
            {
              title: "Stream",
              isMain: true,
              cell: ({ streamId }) => <RowTitle href={paths.stream(project, streamId)} title={streamId} />,
            },
            {
              title: "Classification",
              from: "medium",
              cell: ({ classification }) => <ClassificationBadge classification={classification} />,
            },
            {
              title: "Observations",
              from: "narrow",
              isNumeric: true,
              cell: ({ observations }) => formatCount(observations),
            },
            {
              title: "Latest",
              isNumeric: true,
              cell: ({ latest }) => <Measurement value={latest.value} unit={latest.unit} />,
            },
            {
              title: "Observed",
              from: "wide",
              isNumeric: true,
              cell: ({ latest }) => (
                <Clipped>
                  <Time value={latest.time} />
                </Clipped>
              ),
            },
          ]}
        />
      )}
    </PagedList>
  );
}
