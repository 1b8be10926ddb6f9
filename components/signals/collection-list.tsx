"use client";

import { ListOrdered } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { RangeChip } from "@/components/data/range-chip";
import { rangedListView } from "@/components/data/views";
import { formatCount } from "@/components/format";
import { paths } from "@/components/paths";
import { EmptyState } from "@/components/ui/empty-state";
import { RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { ExportMenu } from "./export-menu";
import { FilterBar } from "./filters";
import { contextCollectionsQuery } from "./queries";

export function CollectionList({ project }: { project: string }): ReactNode {
  const [{ from, to }] = useQueryStates(rangedListView);
  return (
    <>
      <FilterBar end={<ExportMenu project={project} kind="context" filter={{ from, to }} />}>
        <p className="text-muted">
          Sequences of approvals, builds and deploys, ready to be sealed into a record.
        </p>
        <RangeChip />
      </FilterBar>
      <PagedList
        query={(view) => contextCollectionsQuery(project, { ...view, from, to })}
        empty={
          <EmptyState
            icon={ListOrdered}
            title={(from ?? to) ? "No context signals in this range" : "No context signals yet"}
          >
            Submit a sequence, or send a collector’s export to <code>POST /api/v1/signals</code>.
          </EmptyState>
        }
      >
        {(collections) => (
          <Table
            label="Context collections"
            rows={collections}
            rowKey={({ id }) => id}
            columns={[
              {
                title: "Sequence",
                isMain: true,
                cell: ({ id, title }) => (
                  <RowTitle href={paths.contextCollection(project, id)} title={title} />
                ),
              },
              { title: "Steps", isNumeric: true, cell: ({ size }) => formatCount(size) },
              {
                title: "Received",
                from: "narrow",
                isNumeric: true,
                cell: ({ receivedAt }) => <Time value={receivedAt} />,
              },
            ]}
          />
        )}
      </PagedList>
    </>
  );
}
