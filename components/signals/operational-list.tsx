"use client";

import { Ticket } from "lucide-react";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { EmptyState } from "@/components/ui/empty-state";
import { OperationalTable } from "./operational-table";
import { operationalSignalsQuery } from "./queries";

export function OperationalList({ project }: { project: string }): ReactNode {
  return (
    <PagedList
      query={(view) => operationalSignalsQuery(project, view)}
      empty={
        <EmptyState icon={Ticket} title="No tickets or alerts yet">
          Send them in signal-spec format to <code>POST /api/v1/signals</code>, or import a JSON file.
        </EmptyState>
      }
    >
      {(signals) => <OperationalTable signals={signals} />}
    </PagedList>
  );
}
