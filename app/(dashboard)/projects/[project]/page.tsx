import type { Metadata } from "next";
import type { ReactNode } from "react";
import { loadSampleAction } from "@/app/(dashboard)/actions";
import { currentMemberships } from "@/app/_request/context";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import type { GuideProps } from "@/components/overview/getting-started";
import { LiveOverview } from "@/components/overview/live-overview";
import { loadOverviewView, overviewQuery } from "@/components/overview/queries";
import { SampleOffer } from "@/components/overview/sample-offer";
import { mayCreateProjects } from "@/lib/access/create-project";
import { can } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { getOverview } from "@/lib/overview/get-overview";
import { createKeyAction } from "./settings/actions";

export const metadata: Metadata = { title: "Overview" };

function guideFor(context: ProjectContext): GuideProps {
  return {
    publicUrl: context.publicUrl,
    nowMs: Date.now(),
    traceId: crypto.randomUUID().replaceAll("-", ""),
    mayWrite: can(context, "write"),
    createKey: can(context, "administer") ? createKeyAction.bind(null, context.project.slug) : undefined,
  };
}

export default async function OverviewPage(props: PageProps<"/projects/[project]">): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const { slug, name } = context.project;
  const query = overviewQuery(slug, await loadOverviewView(props.searchParams));
  const [overview, memberships] = await load(
    Promise.all([getOverview(context, query.params), currentMemberships()]),
  );
  return (
    <Preloaded query={query} data={overview}>
      <LiveOverview
        project={slug}
        name={name}
        first={overview}
        guide={guideFor(context)}
        mayAudit={can(context, "administer")}
        sampleOffer={mayCreateProjects(memberships) && <SampleOffer action={loadSampleAction} />}
      />
    </Preloaded>
  );
}
