import type { Metadata } from "next";
import type { ReactNode } from "react";
import { loadSampleAction } from "@/app/(dashboard)/actions";
import { currentMemberships } from "@/app/_request/context";
import { load, loadProject } from "@/app/_request/load";
import { GettingStarted } from "@/components/overview/getting-started";
import { ProjectOverview } from "@/components/overview/project-overview";
import { SampleOffer } from "@/components/overview/sample-offer";
import { PageHeader } from "@/components/ui/page-header";
import { mayCreateProjects } from "@/lib/access/create-project";
import { can } from "@/lib/access/permissions";
import { getOverview } from "@/lib/overview/get-overview";
import { listRecords } from "@/lib/records/list-records";
import { listOperationalSignals } from "@/lib/signals/list-operational-signals";
import { getSeries } from "@/lib/streams/get-series";
import { listStreams } from "@/lib/streams/list-streams";
import { listTraces } from "@/lib/traces/list-traces";

export const metadata: Metadata = { title: "Overview" };

export default async function OverviewPage({ params }: PageProps<"/projects/[project]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const { slug, name } = context.project;
  const totals = await load(getOverview(context));

  if (Object.values(totals).every((total) => total === 0)) {
    return (
      <>
        <PageHeader
          title={`Welcome to ${name}`}
          description="Nothing has arrived yet. Start with any of these."
        />
        {mayCreateProjects(await load(currentMemberships())) && <SampleOffer action={loadSampleAction} />}
        <GettingStarted
          project={slug}
          mayWrite={can(context, "write")}
          mayAdminister={can(context, "administer")}
        />
      </>
    );
  }

  const latest = { limit: 5 };
  const [streams, signals, traces, records] = await load(
    Promise.all([
      listStreams(context, { limit: 3 }),
      listOperationalSignals(context, latest),
      listTraces(context, latest),
      listRecords(context, latest),
    ]),
  );
  const series = await load(
    Promise.all(streams.items.map(({ streamId }) => getSeries(context, streamId, { buckets: 100 }))),
  );
  return (
    <>
      <PageHeader title="Overview" description="What was known, what ran, and what the models said." />
      <ProjectOverview
        project={slug}
        totals={totals}
        series={series}
        signals={signals.items}
        traces={traces.items}
        records={records.items}
      />
    </>
  );
}
