"use client";

import { Target } from "lucide-react";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { formatCount } from "@/components/format";
import { paths } from "@/components/paths";
import { SeverityBadge, StatusBadge } from "@/components/signals/badges";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { rootCausesQuery } from "./queries";

export function RootCauseList({ project }: { project: string }): ReactNode {
  return (
    <PagedList
      query={(view) => rootCausesQuery(project, view)}
      empty={
        <EmptyState
          icon={Target}
          title="No root causes yet"
          action={<ButtonLink href={paths.operationalSignals(project)}>Open tickets and alerts</ButtonLink>}
        >
          Select the tickets and alerts that have one cause, and group them.
        </EmptyState>
      }
    >
      {(causes) => (
        <Table
          label="Root causes"
          rows={causes}
          rowKey={({ id }) => id}
          columns={[
            {
              title: "Title",
              isMain: true,
              cell: ({ id, title, owner_team, domain }) => (
                <RowTitle
                  href={paths.rootCause(project, id)}
                  title={title}
                  subtitle={owner_team ?? domain.name}
                />
              ),
            },
            {
              title: "Severity",
              from: "narrow",
              cell: ({ severity }) => <SeverityBadge severity={severity} />,
            },
            { title: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
            {
              title: "Signals",
              from: "medium",
              isNumeric: true,
              cell: ({ impact }) => formatCount(impact.signal_count),
            },
            {
              title: "Last seen",
              from: "wide",
              isNumeric: true,
              cell: ({ last_seen }) => <Time value={last_seen} />,
            },
          ]}
        />
      )}
    </PagedList>
  );
}
