import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { AddSignalButtons } from "@/components/signals/add-signal-buttons";
import { loadStreamListView, streamsQuery } from "@/components/streams/queries";
import { StreamList } from "@/components/streams/stream-list";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/permissions";
import { listStreams } from "@/lib/streams/list-streams";

export const metadata: Metadata = { title: "Streams" };

export default async function StreamsPage(
  props: PageProps<"/projects/[project]/streams">,
): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const query = streamsQuery(project, await loadStreamListView(props.searchParams));
  return (
    <>
      <PageHeader
        title="Streams"
        description="Numbers over time, one observation after another."
        actions={can(context, "write") && <AddSignalButtons project={project} />}
      />
      <Preloaded query={query} data={await load(listStreams(context, query.params))}>
        <StreamList project={project} />
      </Preloaded>
    </>
  );
}
