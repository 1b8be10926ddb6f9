import { clsx } from "clsx";
import type { Route } from "next";
import type { ReactNode } from "react";
import { Sparkline } from "@/components/charts/sparkline";
import { countOf, formatCount, formatValue, unitLabel } from "@/components/format";
import { paths } from "@/components/paths";
import { RecordTable } from "@/components/records/record-table";
import { OperationalTable } from "@/components/signals/operational-table";
import { TraceTable } from "@/components/traces/trace-table";
import { Card, CARD } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import type { Overview } from "@/lib/overview/get-overview";
import type { RecordSummary } from "@/lib/records/schemas";
import type { Series } from "@/lib/streams/schemas";
import type { TraceSummary } from "@/lib/traces/schemas";

const TILE = clsx(CARD, "block p-4 transition-colors hover:border-line-strong");

function Total({
  href,
  label,
  count,
  note,
}: {
  href: Route;
  label: string;
  count: number;
  note: string;
}): ReactNode {
  return (
    <Link href={href} className={TILE}>
      <span className="block text-muted">{label}</span>
      <span className="mt-1 block text-2xl font-semibold tracking-tight tabular-nums">
        {formatCount(count)}
      </span>
      <span className="block text-xs text-muted">{note}</span>
    </Link>
  );
}

function StreamTile({ project, series }: { project: string; series: Series }): ReactNode {
  return (
    <Link href={paths.stream(project, series.streamId)} className={TILE}>
      <span className="block truncate font-medium">{series.streamId}</span>
      <span className="mb-2 block truncate text-xs text-muted">
        {formatValue(series.min)} to {formatValue(series.max)} {unitLabel(series.unit)}
      </span>
      <Sparkline buckets={series.buckets} />
    </Link>
  );
}

function Latest({
  title,
  href,
  className,
  children,
}: {
  title: string;
  href: Route;
  className?: string;
  children: ReactNode;
}): ReactNode {
  const more = (
    <Link href={href} className="text-link">
      View all<span className="sr-only">: {title}</span>
    </Link>
  );
  return (
    <Card title={title} actions={more} className={className}>
      {children || <p className="px-4 py-8 text-center text-muted">None yet.</p>}
    </Card>
  );
}

interface ProjectOverviewProps {
  project: string;
  totals: Overview;
  series: Series[];
  signals: OperationalSignal[];
  traces: TraceSummary[];
  records: RecordSummary[];
}

export function ProjectOverview({
  project,
  totals,
  series,
  signals,
  traces,
  records,
}: ProjectOverviewProps): ReactNode {
  return (
    <div className="space-y-4">
      <div className="grid grid-cols-2 gap-4 md:grid-cols-4">
        <Total
          href={paths.streams(project)}
          label="Observations"
          count={totals.observations}
          note={`in ${countOf(totals.streams, "stream")}`}
        />
        <Total
          href={paths.operationalSignals(project)}
          label="Tickets and alerts"
          count={totals.operationalSignals}
          note={`${formatCount(totals.urgentSignals)} high or critical`}
        />
        <Total
          href={paths.traces(project)}
          label="Traces"
          count={totals.traces}
          note={`${formatCount(totals.failedTraces)} with errors`}
        />
        <Total
          href={paths.records(project)}
          label="Records"
          count={totals.records}
          note={`${countOf(totals.sealedSignals, "signal")} sealed in`}
        />
      </div>
      {series.length > 0 && (
        <div className="grid gap-4 md:auto-cols-fr md:grid-flow-col">
          {series.map((one) => (
            <StreamTile key={one.streamId} project={project} series={one} />
          ))}
        </div>
      )}
      <div className="grid gap-4 xl:grid-cols-2">
        <Latest title="Latest tickets and alerts" href={paths.operationalSignals(project)}>
          {signals.length > 0 && <OperationalTable project={project} signals={signals} />}
        </Latest>
        <Latest title="Latest traces" href={paths.traces(project)}>
          {traces.length > 0 && <TraceTable project={project} traces={traces} />}
        </Latest>
        <Latest title="Latest records" href={paths.records(project)} className="xl:col-span-2">
          {records.length > 0 && <RecordTable project={project} records={records} />}
        </Latest>
      </div>
    </div>
  );
}
