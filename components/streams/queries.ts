import { createLoader, parseAsString } from "nuqs/server";
import { apiQuery, listQuery, type ApiQuery } from "@/components/data/api-query";
import type { Params } from "@/components/data/request";
import { parseAsInstant } from "@/components/data/views";
import type { Series, StreamSummary } from "@/lib/streams/schemas";

export const streamsQuery = listQuery<StreamSummary>("/api/v1/streams");

export const seriesView = { from: parseAsInstant, to: parseAsInstant, unit: parseAsString };
export const loadSeriesView = createLoader(seriesView);

export function seriesQuery(project: string, streamId: string, view: Params): ApiQuery<Series> {
  return apiQuery(`/api/v1/streams/${encodeURIComponent(streamId)}/series`, {
    project,
    buckets: 700,
    ...view,
  });
}
