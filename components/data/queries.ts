// Every read that the browser makes. A page preloads the very query that its component then uses.
import type { Page } from "@/lib/core/paging";
import type { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import type { SpanDetail } from "@/lib/formats/traces/span-views";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import type { RecordSummary } from "@/lib/records/schemas";
import type { Series, StreamSummary } from "@/lib/streams/schemas";
import type { TraceSummary } from "@/lib/traces/schemas";
import { givenParams, requestJson, type Params } from "./request";

export interface ApiQuery<Data> {
  /** As the API gets them, and so as the operation takes them. */
  params: Record<string, string>;
  queryKey: readonly unknown[];
  queryFn: (context: { signal: AbortSignal }) => Promise<Data>;
}

function apiQuery<Data>(path: string, given: Params): ApiQuery<Data> {
  const params = givenParams(given);
  return { params, queryKey: [path, params], queryFn: ({ signal }) => requestJson(path, params, { signal }) };
}

const list =
  <Item>(path: string, fixed: Params = {}) =>
  (project: string, view: Params): ApiQuery<Page<Item>> =>
    apiQuery(path, { project, ...fixed, ...view });

/** A trace is read as a member of its project, or through a share link. */
export type TraceSource = { project: string } | { token: string };

export const queries = {
  streams: list<StreamSummary>("/api/v1/streams"),
  observations: list<ObservationEvent>("/api/v1/signals", { kind: "observation" }),
  operationalSignals: list<OperationalSignal>("/api/v1/signals", { kind: "operational" }),
  records: list<RecordSummary>("/api/v1/records"),
  traces: list<TraceSummary>("/api/v1/traces"),
  series: (project: string, streamId: string, view: Params): ApiQuery<Series> =>
    apiQuery(`/api/v1/streams/${encodeURIComponent(streamId)}/series`, { project, buckets: 700, ...view }),
  span: (
    source: TraceSource,
    { traceId, spanId }: { traceId: string; spanId: string },
  ): ApiQuery<SpanDetail> =>
    "token" in source
      ? apiQuery(`/api/v1/shared/${source.token}/spans/${spanId}`, {})
      : apiQuery(`/api/v1/traces/${traceId}/spans/${spanId}`, source),
};
