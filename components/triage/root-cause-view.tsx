"use client";

import { Ticket } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { SeverityChart } from "@/components/charts/severity-chart";
import { PagedList } from "@/components/data/paged-list";
import { QueryError } from "@/components/data/query-error";
import { useLiveQuery } from "@/components/data/use-live-query";
import { asWords, countOf, formatCount } from "@/components/format";
import { paths } from "@/components/paths";
import { SeverityBadge, StatusBadge } from "@/components/signals/badges";
import { ExportMenu } from "@/components/signals/export-menu";
import { FilterBar, SelectFilter } from "@/components/signals/filters";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Figures } from "@/components/ui/figures";
import { PageHeader } from "@/components/ui/page-header";
import { Skeleton } from "@/components/ui/skeleton";
import { Time } from "@/components/ui/time";
import { ROOT_CAUSE_STEPS } from "@/lib/formats/signal-spec/lifecycles";
import { ActionButton } from "./action-button";
import { useRefreshAll, type TriageActions } from "./actions";
import { InboxTable } from "./inbox-table";
import { inboxQuery, rootCauseQuery, rootCauseView, timelineQuery, WINDOW_DAYS } from "./queries";
import { NewRemediationDialog, RemediationCard } from "./remediation";

const HEADING = "text-base font-semibold";

export function RootCauseView({
  project,
  id,
  actions,
}: {
  project: string;
  id: string;
  actions: TriageActions | undefined;
}): ReactNode {
  const [view, setView] = useQueryStates(rootCauseView);
  const { data: detail, error } = useLiveQuery(rootCauseQuery(project, id, view));
  const { data: timeline } = useLiveQuery(timelineQuery(project, { rootCause: id }));
  const refresh = useRefreshAll();
  if (!detail) return error ? <QueryError error={error} /> : <Skeleton lines={8} />;

  const { rootCause: cause, signalCount, remediations, validations } = detail;
  const deployments = remediations.flatMap(({ remediation }) => remediation.deployed_at ?? []);
  return (
    <>
      <PageHeader
        parent={{ title: "Root causes", href: paths.rootCauses(project) }}
        title={cause.title}
        badges={
          <>
            <SeverityBadge severity={cause.severity} />
            <StatusBadge status={cause.status} />
          </>
        }
        description={cause.description && <p className="wrap-anywhere">{cause.description}</p>}
        actions={
          actions &&
          ROOT_CAUSE_STEPS[cause.status].map((status) => (
            <ActionButton
              key={status}
              action={() => actions.advanceRootCause({ id, status })}
              onSuccess={refresh}
            >
              Mark as {status}
            </ActionButton>
          ))
        }
      />
      <QueryError error={error} />
      <Figures
        figures={[
          {
            label: "Signals",
            value: formatCount(signalCount),
            suffix:
              cause.impact.signal_count > signalCount
                ? `of ${formatCount(cause.impact.signal_count)}`
                : undefined,
          },
          { label: "Regressions", value: formatCount(cause.recurrence_count) },
          { label: "First seen", value: <Time value={cause.first_seen} /> },
          { label: "Last seen", value: <Time value={cause.last_seen} /> },
        ]}
      />
      {timeline && timeline.items.length > 0 && (
        <Card title="Signals over time" className="mb-6">
          <SeverityChart timeline={timeline} deployments={deployments} />
        </Card>
      )}

      <FilterBar
        end={actions && <NewRemediationDialog key={remediations.length} cause={cause} actions={actions} />}
      >
        <h2 className={`${HEADING} mr-2`}>Remediations</h2>
        {deployments.length > 0 && (
          <SelectFilter
            label="Time to compare"
            none="7 days either side"
            value={view.days}
            onChange={(days) => setView({ days })}
            choices={WINDOW_DAYS.map((days) => [days, `${countOf(Number(days), "day")} either side`])}
          />
        )}
      </FilterBar>
      <div className="mb-6 space-y-4">
        {remediations.length === 0 && (
          <p className="text-muted">
            None is linked yet. Once one is deployed, the signal rate before and after it shows here.
          </p>
        )}
        {remediations.map((entry) => (
          <RemediationCard key={entry.remediation.id} {...entry} actions={actions} />
        ))}
        {validations.map((validation) => (
          <p key={validation.id} className="text-muted wrap-anywhere">
            Validation of <Time value={validation.observed_at} />: {asWords(validation.type).toLowerCase()},
            from {validation.baseline_signal_rate} to {validation.current_signal_rate} a day.{" "}
            {validation.notes}
          </p>
        ))}
      </div>

      <FilterBar end={<ExportMenu project={project} kind="operational" filter={{ rootCause: id }} />}>
        <h2 className={HEADING}>Signals</h2>
      </FilterBar>
      <PagedList
        query={(page) => inboxQuery(project, { rootCause: id, ...page })}
        empty={
          <EmptyState icon={Ticket} title="None of its signals is here">
            Add some from the tickets and alerts.
          </EmptyState>
        }
      >
        {(entries) => <InboxTable project={project} entries={entries} actions={actions} />}
      </PagedList>
    </>
  );
}
