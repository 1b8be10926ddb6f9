import {
  createLoader,
  parseAsBoolean,
  parseAsNativeArrayOf,
  parseAsString,
  parseAsStringLiteral,
  type inferParserType,
} from "nuqs/server";
import { apiQuery, listQuery, type ApiQuery } from "@/components/data/api-query";
import type { Params } from "@/components/data/request";
import { listView, parseAsInstant } from "@/components/data/views";
import { toMicros } from "@/lib/formats/time";
import type { Series, StreamSummary } from "@/lib/streams/schemas";

export const streamsQuery = listQuery<StreamSummary>("/api/v1/streams");

export const streamListView = { ...listView, q: parseAsString };
export const loadStreamListView = createLoader(streamListView);

const PRESET_SECONDS = {
  "1h": 3600,
  "24h": 86_400,
  "7d": 604_800,
  "30d": 2_592_000,
  "1y": 31_536_000,
};
export const PRESETS = Object.keys(PRESET_SECONDS) as (keyof typeof PRESET_SECONDS)[];

export const seriesView = {
  ...listView,
  from: parseAsInstant,
  to: parseAsInstant,
  last: parseAsStringLiteral(PRESETS),
  unit: parseAsString,
  subject: parseAsString,
  overlay: parseAsNativeArrayOf(parseAsString),
  markers: parseAsBoolean.withDefault(true),
  table: parseAsBoolean.withDefault(false),
};
export type SeriesView = inferParserType<typeof seriesView>;
export const loadSeriesView = createLoader(seriesView);

/** A range that was written backwards still names a stretch of time. */
export function seriesParams({ from, to, last, unit, subject }: SeriesView): Params {
  const isBackwards = from !== null && to !== null && toMicros(from) > toMicros(to);
  const range = last
    ? { lastSeconds: PRESET_SECONDS[last] }
    : isBackwards
      ? { from: to, to: from }
      : { from, to };
  return { ...range, unit: unit || null, subject: subject || null };
}

export function seriesQuery(project: string, streamId: string, view: Params): ApiQuery<Series> {
  return apiQuery(`/api/v1/streams/${encodeURIComponent(streamId)}/series`, {
    project,
    buckets: 700,
    ...view,
  });
}

export function subjectsQuery(project: string, streamId: string): ApiQuery<{ items: string[] }> {
  return apiQuery(`/api/v1/streams/${encodeURIComponent(streamId)}/subjects`, { project });
}

/** In the unit of the series that they are laid over, where UCUM allows. */
export function overlaysQuery(
  project: string,
  streamIds: string[],
  { from, to, unit }: Series,
): ApiQuery<Series[]> {
  const queries = streamIds.map((id) => seriesQuery(project, id, { from, to, convertTo: unit }));
  return {
    params: {},
    queryKey: ["overlays", ...queries.map(({ queryKey }) => queryKey)],
    queryFn: (context) => Promise.all(queries.map(({ queryFn }) => queryFn(context))),
  };
}
