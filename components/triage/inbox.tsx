"use client";

import { Ticket } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { SeverityChart } from "@/components/charts/severity-chart";
import { PagedList } from "@/components/data/paged-list";
import { useLiveQuery } from "@/components/data/use-live-query";
import { wordChoices } from "@/components/forms/choices";
import { ExportMenu } from "@/components/signals/export-menu";
import { FilterBar, FilterChip, SelectFilter, TextFilter } from "@/components/signals/filters";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Time } from "@/components/ui/time";
import { Severity, SignalStatus, SignalType } from "@/lib/formats/signal-spec/signal";
import type { TriageActions } from "./actions";
import { InboxTable } from "./inbox-table";
import { inboxQuery, inboxView, timelineQuery } from "./queries";

const CHIPS = [
  ["source", "Source"],
  ["domain", "Domain"],
  ["tag", "Tag"],
  ["rootCause", "Root cause"],
] as const;

export function Inbox({
  project,
  actions,
}: {
  project: string;
  actions: TriageActions | undefined;
}): ReactNode {
  const [{ cursor: _cursor, ...filter }, setView] = useQueryStates(inboxView);
  const change = (changes: Partial<typeof filter>): void => void setView({ ...changes, cursor: null });
  const { data: timeline } = useLiveQuery(timelineQuery(project, filter));
  const isFiltered = Object.values(filter).some(Boolean);
  return (
    <>
      <FilterBar end={<ExportMenu project={project} kind="operational" filter={filter} />}>
        <TextFilter label="Search" value={filter.q} onChange={(q) => change({ q })} />
        <SelectFilter
          label="Severity"
          none="Any severity"
          choices={wordChoices(Severity.options)}
          value={filter.severity}
          onChange={(severity) => change({ severity })}
        />
        <SelectFilter
          label="Status"
          none="Any status"
          choices={wordChoices(SignalStatus.options)}
          value={filter.status}
          onChange={(status) => change({ status })}
        />
        <SelectFilter
          label="Type"
          none="Any type"
          choices={wordChoices(SignalType.options)}
          value={filter.type}
          onChange={(type) => change({ type })}
        />
        {filter.open && <FilterChip onRemove={() => change({ open: null })}>Open</FilterChip>}
        {CHIPS.filter(([name]) => filter[name]).map(([name, label]) => (
          <FilterChip key={name} onRemove={() => change({ [name]: null })}>
            {label}: {filter[name]}
          </FilterChip>
        ))}
        {(filter.from ?? filter.to) && (
          <FilterChip onRemove={() => change({ from: null, to: null })}>
            {filter.from && (
              <>
                From <Time value={filter.from} />
              </>
            )}{" "}
            {filter.to && (
              <>
                up to <Time value={filter.to} />
              </>
            )}
          </FilterChip>
        )}
      </FilterBar>
      {timeline && timeline.items.length > 0 && (
        <Card className="mb-4">
          <SeverityChart timeline={timeline} onPick={change} />
        </Card>
      )}
      <PagedList
        query={(view) => inboxQuery(project, { ...filter, ...view })}
        empty={
          isFiltered ? (
            <EmptyState icon={Ticket} title="Nothing matches">
              Try fewer words, or take a filter off.
            </EmptyState>
          ) : (
            <EmptyState icon={Ticket} title="No tickets or alerts yet">
              Submit one, connect a webhook, import a file, or send them to <code>POST /api/v1/signals</code>.
            </EmptyState>
          )
        }
      >
        {(entries) => <InboxTable project={project} entries={entries} actions={actions} />}
      </PagedList>
    </>
  );
}
