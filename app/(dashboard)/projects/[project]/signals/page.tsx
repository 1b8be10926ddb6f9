import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { loadListView } from "@/components/data/views";
import { paths } from "@/components/paths";
import { AddSignalButtons } from "@/components/signals/add-signal-buttons";
import { ObservationList } from "@/components/signals/observation-list";
import { OperationalList } from "@/components/signals/operational-list";
import { loadSignalKind, observationsQuery, operationalSignalsQuery } from "@/components/signals/queries";
import { PageHeader } from "@/components/ui/page-header";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/access/permissions";
import { listObservations } from "@/lib/signals/list-observations";
import { listOperationalSignals } from "@/lib/signals/list-operational-signals";

export const metadata: Metadata = { title: "Signals" };

export default async function SignalsPage(
  props: PageProps<"/projects/[project]/signals">,
): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const [{ kind }, view] = await Promise.all([
    loadSignalKind(props.searchParams),
    loadListView(props.searchParams),
  ]);
  const observations = observationsQuery(project, view);
  const operational = operationalSignalsQuery(project, view);
  return (
    <>
      <PageHeader
        title="Signals"
        description="What the team knew, newest first."
        actions={can(context, "write") && <AddSignalButtons project={project} />}
      />
      <Tabs
        label="Kind of signal"
        tabs={[
          { title: "Observations", href: paths.signals(project), isCurrent: kind === "observation" },
          {
            title: "Tickets and alerts",
            href: paths.operationalSignals(project),
            isCurrent: kind === "operational",
          },
        ]}
      />
      {kind === "observation" ? (
        <Preloaded query={observations} data={await load(listObservations(context, observations.params))}>
          <ObservationList project={project} />
        </Preloaded>
      ) : (
        <Preloaded query={operational} data={await load(listOperationalSignals(context, operational.params))}>
          <OperationalList project={project} />
        </Preloaded>
      )}
    </>
  );
}
