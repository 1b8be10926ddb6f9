"use client";

import { Download, SearchX } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { givenParams } from "@/components/data/request";
import { download } from "@/components/signals/download";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { FilterSelect, SearchBox } from "@/components/ui/list-filters";
import { Menu, MenuItem } from "@/components/ui/menu";
import { AUDIT_AREAS } from "@/lib/audit/schemas";
import { EventTable } from "./event-table";
import { AUDIT_PATH, auditQuery, auditView } from "./queries";

export function AuditTrail({ project }: { project: string }): ReactNode {
  const [{ q, action }, setView] = useQueryStates(auditView);
  const save = (format: string): void =>
    download(`${AUDIT_PATH}?${new URLSearchParams(givenParams({ project, q, action, format }))}`);
  return (
    <>
      <div role="search" className="mb-4 flex flex-wrap gap-2">
        <SearchBox
          label="Search the audit trail"
          placeholder="Search by person, key, id or hash"
          value={q}
          onChange={(next) => setView({ q: next, cursor: null })}
        />
        <FilterSelect
          label="Kind of event"
          all="All events"
          choices={Object.entries(AUDIT_AREAS)}
          value={action}
          onChange={(next) => setView({ action: next, cursor: null })}
        />
        <Menu trigger={<Button icon={Download}>Export</Button>}>
          <MenuItem onSelect={() => save("csv")}>CSV</MenuItem>
          <MenuItem onSelect={() => save("jsonl")}>JSON Lines</MenuItem>
        </Menu>
      </div>
      <PagedList
        query={(view) => auditQuery(project, { ...view, q, action })}
        empty={
          <EmptyState icon={SearchX} title="No event matches">
            Sign-ins, changes of access, shares, reveals, exports and erasures are listed as they happen.
          </EmptyState>
        }
      >
        {(events) => <EventTable events={events} />}
      </PagedList>
    </>
  );
}
