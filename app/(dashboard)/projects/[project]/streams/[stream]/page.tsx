import type { Metadata } from "next";
import type { ReactNode } from "react";
import { decodeSegment, load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { paths } from "@/components/paths";
import { AddSignalButtons } from "@/components/signals/add-signal-buttons";
import { ClassificationBadge } from "@/components/signals/badges";
import { loadSeriesView, seriesParams, seriesQuery } from "@/components/streams/queries";
import { StreamExplorer } from "@/components/streams/stream-explorer";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/permissions";
import { getSeries } from "@/lib/streams/get-series";
import { listStreamIds } from "@/lib/streams/list-stream-ids";

export const metadata: Metadata = { title: "Stream" };

export default async function StreamPage({
  params,
  searchParams,
}: PageProps<"/projects/[project]/streams/[stream]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const streamId = decodeSegment((await params).stream);
  const query = seriesQuery(project, streamId, seriesParams(await loadSeriesView(searchParams)));
  const series = await load(getSeries(context, streamId, query.params));
  return (
    <>
      <PageHeader
        parent={{ title: "Streams", href: paths.streams(project) }}
        title={streamId}
        badges={<ClassificationBadge classification={series.classification} />}
        actions={can(context, "write") && <AddSignalButtons project={project} stream={series} />}
      />
      <Preloaded query={query} data={series}>
        <StreamExplorer
          project={project}
          streamId={streamId}
          knownStreams={await load(listStreamIds(context))}
        />
      </Preloaded>
    </>
  );
}
