"use client";

import { clsx } from "clsx";
import { useQueryStates } from "nuqs";
import { useState, type ReactNode } from "react";
import { QueryError } from "@/components/data/query-error";
import { useLiveQuery } from "@/components/data/use-live-query";
import { formatCount } from "@/components/format";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { Time } from "@/components/ui/time";
import type { Overview } from "@/lib/overview/schemas";
import { GettingStarted, type GuideProps } from "./getting-started";
import { BusiestStreams, IntakeTiles } from "./intake-tiles";
import { LogPanel } from "./log-panel";
import { OpenCritical } from "./open-critical";
import { overviewQuery, overviewView, type OverviewView } from "./queries";
import { RangePicker } from "./range-picker";
import { Latency, Models, TraceErrors } from "./trace-panels";

const hasAnything = ({ arrived }: Overview): boolean => Object.values(arrived).includes(true);

/** What the reader should know before trusting the figures, each with its remedy. */
function Remarks({ overview, offersGuide }: { overview: Overview; offersGuide: boolean }): ReactNode {
  const [view, setView] = useQueryStates(overviewView, { history: "push" });
  const { observations, tickets, contextCollections, traces, records, models, arrived } = overview;
  const tallies = [observations, tickets, contextCollections, traces, records];
  const oneIn = Math.max(models.oneIn, ...tallies.map((tally) => tally.oneIn));
  const missing = Object.entries(arrived).flatMap(([kind, hasArrived]) => (hasArrived ? [] : kind));
  const remark = (text: string, remedy: string, change: Partial<OverviewView>): ReactNode => (
    <Notice tone="neutral">
      {text}{" "}
      <button type="button" className="text-link" onClick={() => setView(change)}>
        {remedy}
      </button>
    </Notice>
  );
  return (
    <>
      {tallies.every(({ total }) => total === 0) &&
        remark("Nothing falls in this range.", "Show all time", { last: "all", from: null, to: null })}
      {oneIn > 1 &&
        remark(
          `Figures with ≈, and their charts, are estimated from a sample of at least one row in ${formatCount(oneIn)}.`,
          "Count exactly",
          { exact: true },
        )}
      {view.exact &&
        remark("Every row was counted, so these figures do not update by themselves.", "Go live", {
          exact: false,
        })}
      {offersGuide &&
        missing.length > 0 &&
        remark(`No ${missing.join(" or ")} has arrived yet.`, "Show how to send one", { guide: true })}
    </>
  );
}

interface LiveOverviewProps {
  project: string;
  name: string;
  /** As the server read it; shown if another range cannot be loaded. */
  first: Overview;
  guide: GuideProps;
  mayAudit: boolean;
  sampleOffer: ReactNode;
}

export function LiveOverview({
  project,
  name,
  first,
  guide,
  mayAudit,
  sampleOffer,
}: LiveOverviewProps): ReactNode {
  const [view] = useQueryStates(overviewView);
  const {
    data: overview = first,
    error,
    isPlaceholderData,
    refetch,
  } = useLiveQuery(overviewQuery(project, view), { isPolled: !view.exact });
  // The guide stays while its steps are ticked off, and with it the key that it holds.
  const [wasEmpty] = useState(!hasAnything(first));
  const isEmpty = !hasAnything(overview);
  const showsGuide = wasEmpty || view.guide;
  const panel = { project, overview };

  return (
    <>
      {isEmpty ? (
        <PageHeader title={`Welcome to ${name}`} description="Nothing has arrived yet." />
      ) : (
        <PageHeader
          title="Overview"
          badges={
            !view.exact &&
            !error && (
              <span className="flex items-center gap-1.5 text-xs font-medium text-good">
                <span aria-hidden className="size-1.5 rounded-full bg-good" />
                Live
              </span>
            )
          }
          description={
            <>
              <Time value={overview.from} /> to <Time value={overview.to} />
            </>
          }
          actions={<RangePicker shown={overview} />}
        />
      )}
      <QueryError error={error} />
      {isEmpty && sampleOffer}
      <div
        aria-busy={isPlaceholderData}
        className={clsx("space-y-4 transition-opacity", isPlaceholderData && "opacity-60")}
      >
        {showsGuide && <GettingStarted project={project} arrived={overview.arrived} {...guide} />}
        {!isEmpty && (
          <>
            <Remarks overview={overview} offersGuide={guide.mayWrite && !showsGuide} />
            <IntakeTiles {...panel} />
            <div className="grid gap-4 xl:grid-cols-2">
              <TraceErrors {...panel} />
              <Latency {...panel} />
              <OpenCritical {...panel} />
              <Models {...panel} />
            </div>
            <BusiestStreams {...panel} />
            <LogPanel {...panel} onAudited={mayAudit ? () => refetch() : undefined} />
          </>
        )}
      </div>
    </>
  );
}
