"use client";

import { ChartLine } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { TrendLine } from "@/components/charts/trend-line";
import { PagedList } from "@/components/data/paged-list";
import { countOf } from "@/components/format";
import { paths } from "@/components/paths";
import { ClassificationBadge } from "@/components/signals/badges";
import { FilterBar, TextFilter } from "@/components/signals/filters";
import { Measurement } from "@/components/signals/measurement";
import { Badge } from "@/components/ui/badge";
import { EmptyState } from "@/components/ui/empty-state";
import { RowTitle } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { namespaceOf, namespaceTier } from "@/lib/formats/upss/observation";
import type { StreamSummary } from "@/lib/streams/schemas";
import { streamListView, streamsQuery } from "./queries";

function StreamRow({ project, stream }: { project: string; stream: StreamSummary }): ReactNode {
  const { streamId, classification, observations, latest, trend } = stream;
  return (
    <li className="relative flex items-center gap-5 border-t px-4 py-2.5 hover:bg-sunken/60">
      <div className="min-w-0 flex-1">
        <RowTitle
          href={paths.stream(project, streamId)}
          title={streamId}
          subtitle={
            <>
              {countOf(observations, "observation")}, the latest <Time value={latest.time} />
            </>
          }
        />
      </div>
      <div className="w-24 max-lg:hidden">
        <ClassificationBadge classification={classification} />
      </div>
      <div className="max-sm:hidden">
        <TrendLine means={trend} />
      </div>
      <div className="text-right tabular-nums sm:w-40">
        <Measurement value={latest.value} unit={latest.unit} />
      </div>
    </li>
  );
}

/** Streams with a plain name are put together under "". */
function byNamespace(streams: StreamSummary[]): [string, StreamSummary[]][] {
  const groupOf = ({ streamId }: StreamSummary): string =>
    streamId.includes(":") || namespaceTier(streamId) < 3 ? namespaceOf(streamId) : "";
  return [...new Set(streams.map(groupOf))].map((name) => [
    name,
    streams.filter((stream) => groupOf(stream) === name),
  ]);
}

export function StreamList({ project }: { project: string }): ReactNode {
  const [{ q }, setView] = useQueryStates(streamListView);
  return (
    <>
      <FilterBar>
        <TextFilter label="Find a stream" value={q} onChange={(text) => setView({ q: text, cursor: null })} />
      </FilterBar>
      <PagedList
        query={(view) => streamsQuery(project, { q, ...view })}
        empty={
          <EmptyState icon={ChartLine} title={q ? "No stream matches" : "No streams yet"}>
            A stream appears with its first observation, whether that comes by form, by file or through the
            API.
          </EmptyState>
        }
      >
        {(streams) =>
          byNamespace(streams).map(([namespace, members]) => (
            <div key={namespace} className="@container not-first:border-t">
              <h2 className="flex items-center gap-2 bg-canvas/60 px-4 py-2 text-xs font-medium text-muted wrap-anywhere">
                {namespace || "No namespace"}
                {namespaceTier(namespace) === 3 && <Badge tone="warn">For local use only</Badge>}
              </h2>
              <ul>
                {members.map((stream) => (
                  <StreamRow key={stream.streamId} project={project} stream={stream} />
                ))}
              </ul>
            </div>
          ))
        }
      </PagedList>
    </>
  );
}
