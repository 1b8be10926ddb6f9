"use client";

import { CircleCheck, ListTree, SearchX } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { givenParams } from "@/components/data/request";
import { useLiveQuery } from "@/components/data/use-live-query";
import { countOf } from "@/components/format";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState } from "@/components/ui/empty-state";
import { Tabs } from "@/components/ui/tabs";
import type { Interval } from "@/lib/formats/traces/timing";
import type { TraceFacets } from "@/lib/traces/schemas";
import { DurationPlot } from "./duration-plot";
import { FilterBar } from "./filter-bar";
import { LiveSwitch } from "./live-switch";
import { traceListView, tracesQuery, type TraceFilterValues } from "./queries";
import { TraceTable } from "./trace-table";
import { useLiveList } from "./use-live-list";

const PLOTTED_TRACES = 500;

function Empty({
  filters: { error, ...others },
  publicUrl,
}: {
  filters: TraceFilterValues;
  publicUrl: string;
}): ReactNode {
  if (Object.values(others).some((value) => value !== null)) {
    return (
      <EmptyState icon={SearchX} title="No trace matches">
        Loosen or clear the filters.
      </EmptyState>
    );
  }
  if (error) {
    return (
      <EmptyState icon={CircleCheck} title="No traces with errors">
        None has a span that is marked as failed.
      </EmptyState>
    );
  }
  const exporterSettings = [
    `export OTEL_EXPORTER_OTLP_ENDPOINT=${publicUrl}`,
    "export OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
    'export OTEL_EXPORTER_OTLP_HEADERS="Authorization=Bearer%20$ATTESTARY_API_KEY"',
  ];
  return (
    <EmptyState
      icon={ListTree}
      title="No traces yet"
      action={<CodeBlock label="exporter settings" code={exporterSettings.join("\n")} />}
    >
      Give any OpenTelemetry SDK these settings, with a key that an admin creates in Settings. Traces appear
      here as they arrive.
    </EmptyState>
  );
}

interface TraceListProps {
  project: string;
  publicUrl: string;
  facets: TraceFacets;
  /** Whether the page found any, so that room for the plot is kept from the start. */
  hasTraces: boolean;
}

export function TraceList({ project, publicUrl, facets, hasTraces }: TraceListProps): ReactNode {
  const [{ cursor, ...filters }, setView] = useQueryStates(traceListView);
  const live = useLiveList(project);
  const { data: plotted } = useLiveQuery(tracesQuery(project, { ...filters, limit: PLOTTED_TRACES }), live);
  const chooseRange = ([from, to]: Interval): void =>
    void setView(
      { from: new Date(from).toISOString(), to: new Date(to).toISOString(), cursor: null },
      { history: "push" },
    );
  const tab = (title: string, error: typeof filters.error) => ({
    title,
    href: paths.traces(project, givenParams({ ...filters, error })),
    isCurrent: filters.error === error,
  });
  return (
    <>
      <Tabs label="Which traces" tabs={[tab("All", null), tab("With errors", "true")]} />
      <FilterBar facets={facets}>
        <LiveSwitch live={live} />
      </FilterBar>
      {(plotted ? plotted.items.length > 0 : hasTraces) && (
        <Card className="mb-4 pt-3">
          <p className="flex h-4 justify-between gap-4 px-4 text-xs text-muted">
            <span>
              {plotted &&
                `Duration of ${plotted.nextCursor ? "the latest " : ""}${countOf(plotted.items.length, "trace")}; failures are triangles`}
            </span>
            <span className="max-md:hidden">Drag along the time axis to narrow the list</span>
          </p>
          <div className="mt-1 h-36">
            {plotted && <DurationPlot project={project} traces={plotted.items} onRange={chooseRange} />}
          </div>
        </Card>
      )}
      <PagedList
        query={(view) => tracesQuery(project, { ...view, ...filters })}
        isPolled={live.isPolled}
        empty={<Empty filters={filters} publicUrl={publicUrl} />}
      >
        {(traces) => <TraceTable project={project} traces={traces} />}
      </PagedList>
    </>
  );
}
