import type { ReactNode } from "react";
import { asWords } from "@/components/format";
import { paths } from "@/components/paths";
import { Clipped, RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { SeverityBadge } from "./badges";

export function OperationalTable({
  signals,
  project,
}: {
  signals: OperationalSignal[];
  project?: string;
}): ReactNode {
  return (
    <Table
      label="Tickets and alerts"
      rows={signals}
      rowKey={({ id }) => id}
      columns={[
        {
          title: "Summary",
          isMain: true,
          cell: ({ id, summary, description }) => (
            <RowTitle
              href={project ? paths.operationalSignal(project, id) : undefined}
              title={summary}
              subtitle={description}
            />
          ),
        },
        { title: "Type", from: "medium", cell: ({ type }) => <Clipped>{asWords(type)}</Clipped> },
        { title: "Source", from: "wide", cell: ({ source }) => <Clipped>{source.name}</Clipped> },
        { title: "Severity", cell: ({ severity }) => <SeverityBadge severity={severity} /> },
        {
          title: "Observed",
          from: "medium",
          isNumeric: true,
          cell: ({ observed_at }) => (
            <Clipped>
              <Time value={observed_at} />
            </Clipped>
          ),
        },
      ]}
    />
  );
}
