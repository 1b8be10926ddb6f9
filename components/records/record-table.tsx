import type { ReactNode } from "react";
import { formatCount } from "@/components/format";
import { paths } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { Clipped, RowTitle, Table, WhenNarrow } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { RecordSummary } from "@/lib/records/schemas";

export function RecordTable({ project, records }: { project: string; records: RecordSummary[] }): ReactNode {
  return (
    <Table
      label="Records"
      rows={records}
      rowKey={({ certificateHash }) => certificateHash}
      columns={[
        {
          title: "Execution",
          isMain: true,
          cell: ({ certificateHash, inputPreview, executionId, attestedAt, published }) => (
            <>
              <RowTitle
                href={paths.record(project, certificateHash)}
                title={inputPreview.trim() || "No input shown"}
                subtitle={executionId}
              />
              <WhenNarrow>
                <Time value={attestedAt} />
                {published && ", published"}
              </WhenNarrow>
            </>
          ),
        },
        {
          title: "Visibility",
          from: "wide",
          cell: ({ published }) =>
            published ? <Badge tone="accent">Published</Badge> : <span className="text-muted">Private</span>,
        },
        { title: "Model", from: "narrow", cell: ({ model }) => <Clipped>{model}</Clipped> },
        {
          title: "Hash",
          from: "wide",
          cell: ({ certificateHash }) => (
            <code className="text-xs text-muted">{certificateHash.slice(7, 19)}</code>
          ),
        },
        { title: "Signals", isNumeric: true, cell: ({ signalCount }) => formatCount(signalCount) },
        {
          title: "Attested",
          from: "medium",
          isNumeric: true,
          cell: ({ attestedAt }) => (
            <Clipped>
              <Time value={attestedAt} />
            </Clipped>
          ),
        },
      ]}
    />
  );
}
