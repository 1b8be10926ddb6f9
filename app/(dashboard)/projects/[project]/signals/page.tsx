import type { Metadata } from "next";
import type { SearchParams } from "nuqs/server";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { loadRangedListView } from "@/components/data/views";
import { paths } from "@/components/paths";
import { AddSignalButtons } from "@/components/signals/add-signal-buttons";
import { CollectionList } from "@/components/signals/collection-list";
import { ObservationList } from "@/components/signals/observation-list";
import {
  contextCollectionsQuery,
  loadObservationView,
  loadSignalKind,
  observationsQuery,
} from "@/components/signals/queries";
import { Inbox } from "@/components/triage/inbox";
import { inboxQuery, loadInboxView, timelineQuery } from "@/components/triage/queries";
import { PageHeader } from "@/components/ui/page-header";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { listContextCollections } from "@/lib/signals/list-context";
import { listObservations } from "@/lib/signals/list-observations";
import { listInbox } from "@/lib/signals/list-operational-signals";
import { listStreamIds } from "@/lib/streams/list-stream-ids";
import { getTimeline } from "@/lib/triage/get-timeline";
import { triageActions } from "../root-causes/triage-actions";

export const metadata: Metadata = { title: "Signals" };

type Tab = (context: ProjectContext, search: SearchParams) => Promise<ReactNode>;

const observationsTab: Tab = async (context, search) => {
  const query = observationsQuery(context.project.slug, loadObservationView(search));
  return (
    <Preloaded query={query} data={await load(listObservations(context, query.params))}>
      <ObservationList project={context.project.slug} knownStreams={await load(listStreamIds(context))} />
    </Preloaded>
  );
};

const inboxTab: Tab = async (context, search) => {
  const project = context.project.slug;
  const { cursor, ...filter } = loadInboxView(search);
  const [entries, timeline] = [inboxQuery(project, { ...filter, cursor }), timelineQuery(project, filter)];
  return (
    <Preloaded query={entries} data={await load(listInbox(context, entries.params))}>
      <Preloaded query={timeline} data={await load(getTimeline(context, timeline.params))}>
        <Inbox project={project} actions={triageActions(context)} />
      </Preloaded>
    </Preloaded>
  );
};

const contextTab: Tab = async (context, search) => {
  const query = contextCollectionsQuery(context.project.slug, loadRangedListView(search));
  return (
    <Preloaded query={query} data={await load(listContextCollections(context, query.params))}>
      <CollectionList project={context.project.slug} />
    </Preloaded>
  );
};

const TABS = { observation: observationsTab, operational: inboxTab, context: contextTab };

export default async function SignalsPage(
  props: PageProps<"/projects/[project]/signals">,
): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const search = await props.searchParams;
  const { kind } = loadSignalKind(search);
  return (
    <>
      <PageHeader
        title="Signals"
        description="What the team knew, newest first."
        actions={can(context, "write") && <AddSignalButtons project={project} kind={kind} />}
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
          { title: "Context", href: paths.contextCollections(project), isCurrent: kind === "context" },
        ]}
      />
      {await TABS[kind](context, search)}
    </>
  );
}
