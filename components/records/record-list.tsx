"use client";

import { FileBadge } from "lucide-react";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { EmptyState } from "@/components/ui/empty-state";
import { recordsQuery } from "./queries";
import { RecordTable } from "./record-table";

export function RecordList({ project }: { project: string }): ReactNode {
  return (
    <PagedList
      query={(view) => recordsQuery(project, view)}
      empty={
        <EmptyState icon={FileBadge} title="No records yet">
          Certify an execution with the form, or send a sealed record to <code>POST /api/attest</code>.
        </EmptyState>
      }
    >
      {(records) => <RecordTable project={project} records={records} />}
    </PagedList>
  );
}
