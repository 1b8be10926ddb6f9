"use client";

import { useRef, useState, type ReactNode } from "react";
import { asWords, formatCount } from "@/components/format";
import { paths } from "@/components/paths";
import { SeverityBadge, StatusBadge } from "@/components/signals/badges";
import { Clipped, RowTitle, Table, type Column } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { InboxEntry } from "@/lib/triage/schemas";
import { useRefreshAll, type TriageActions } from "./actions";
import { SignalActions } from "./signal-actions";

/** Raised above the link that covers its row. */
const CHECKBOX = "relative z-10 block size-4 accent-solid";

function columnsFor(project: string): Column<InboxEntry>[] {
  return [
    {
      title: "Summary",
      isMain: true,
      cell: ({ signal: { id, summary, type, source, observed_at, entities = [], metadata } }) => (
        <RowTitle
          href={paths.operationalSignal(project, id)}
          title={summary}
          subtitle={
            <>
              {asWords(type)} from {source.name}
              {typeof metadata?.source_status === "string" && ` (${metadata.source_status})`},{" "}
              <Time value={observed_at} />
              {/* One rule fires for many hosts under the same summary. */}
              {entities
                .slice(0, 2)
                .map(({ name }) => ` · ${name}`)
                .join("")}
            </>
          }
        />
      ),
    },
    { title: "Severity", cell: ({ signal }) => <SeverityBadge severity={signal.severity} /> },
    { title: "Status", from: "narrow", cell: ({ signal }) => <StatusBadge status={signal.status} /> },
    { title: "Seen", from: "medium", isNumeric: true, cell: ({ timesSeen }) => `${formatCount(timesSeen)}×` },
    {
      title: "Last seen",
      from: "wide",
      isNumeric: true,
      cell: ({ lastSeenAt }) => (
        <Clipped>
          <Time value={lastSeenAt} />
        </Clipped>
      ),
    },
  ];
}

interface InboxTableProps {
  project: string;
  entries: InboxEntry[];
  actions: TriageActions | undefined;
}

export function InboxTable({ project, entries, actions }: InboxTableProps): ReactNode {
  const [ticked, setTicked] = useState<string[]>([]);
  const [message, setMessage] = useState("");
  const selectAll = useRef<HTMLInputElement>(null);
  const refresh = useRefreshAll();
  // Only what can be seen is ever changed.
  const selected = entries.map(({ signal }) => signal).filter(({ id }) => ticked.includes(id));

  function finish(outcome: string): void {
    setTicked([]);
    setMessage(outcome);
    selectAll.current?.focus();
    refresh();
  }
  const picker: Column<InboxEntry> = {
    title: "Pick",
    cell: ({ signal: { id, summary } }) => (
      <input
        type="checkbox"
        aria-label={`Select ${summary}`}
        className={CHECKBOX}
        checked={ticked.includes(id)}
        onChange={({ target }) =>
          setTicked(target.checked ? [...ticked, id] : ticked.filter((other) => other !== id))
        }
      />
    ),
  };

  return (
    <>
      {actions && (
        <div className="flex min-h-12 flex-wrap items-center gap-2 border-b px-4 py-2">
          <label className="mr-2 flex items-center gap-2.5 font-medium">
            <input
              ref={selectAll}
              type="checkbox"
              className={CHECKBOX}
              checked={selected.length === entries.length}
              onChange={({ target }) =>
                setTicked(target.checked ? entries.map(({ signal }) => signal.id) : [])
              }
            />
            Select all
          </label>
          <p role="status" className="mr-auto text-muted">
            {selected.length > 0 ? `${selected.length} selected` : message}
          </p>
          {selected.length > 0 && (
            <SignalActions
              project={project}
              ids={selected.map(({ id }) => id)}
              actions={actions}
              isGrouped={selected.some(({ root_cause_id }) => root_cause_id)}
              onDone={finish}
            />
          )}
        </div>
      )}
      <Table
        label="Tickets and alerts"
        rows={entries}
        rowKey={({ signal }) => signal.id}
        columns={[...(actions ? [picker] : []), ...columnsFor(project)]}
      />
    </>
  );
}
