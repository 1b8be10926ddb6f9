import { createLoader, createParser, parseAsStringLiteral, type inferParserType } from "nuqs/server";
import { apiQuery, listQuery, type ApiQuery } from "@/components/data/api-query";
import { givenParams, type Params } from "@/components/data/request";
import { listView, parseAsInstant } from "@/components/data/views";
import { isStorable, parseDecimal } from "@/lib/formats/text";
import type { SpanDetail } from "@/lib/formats/traces/span-views";
import {
  STATUS_CLASSES,
  type ExportFormat,
  type Replay,
  type SpanMatches,
  type TraceOutline,
  type TraceSummary,
} from "@/lib/traces/schemas";

/** What the API would refuse counts as not given, so that no URL breaks the list. */
const textUpTo = (length: number) =>
  createParser({
    parse: (text) =>
      text !== "" && text.length <= length && isStorable(text) && text[0] !== "=" ? text : null,
    serialize: String,
  });

const parseAsMillis = createParser({
  parse: (text) => ((parseDecimal(text) ?? -1) >= 0 && Number(text) <= 4e12 ? text : null),
  serialize: String,
});

export const traceFilters = {
  text: textUpTo(200),
  service: textUpTo(201),
  method: textUpTo(20),
  path: textUpTo(500),
  status: parseAsStringLiteral(STATUS_CLASSES),
  error: parseAsStringLiteral(["true"]),
  minDurationMs: parseAsMillis,
  maxDurationMs: parseAsMillis,
  model: textUpTo(203),
  attribute: textUpTo(1000),
  from: parseAsInstant,
  to: parseAsInstant,
};
export type TraceFilterValues = inferParserType<typeof traceFilters>;

export const traceListView = { ...listView, ...traceFilters };
export const loadTraceListView = createLoader(traceListView);

export const TRACES_PATH = "/api/v1/traces";
export const tracesQuery = listQuery<TraceSummary>(TRACES_PATH);

/** A trace is read as a member of its project, or through a share link. */
export type TraceSource = { project: string; traceId: string; redact?: boolean } | { token: string };

function locate(source: TraceSource, path: string, params: Params = {}): [path: string, params: Params] {
  if ("token" in source) return [`/api/v1/shared/${source.token}${path}`, params];
  const { project, traceId, redact = false } = source;
  return [`${TRACES_PATH}/${traceId}${path}`, { project, redact: String(redact), ...params }];
}

/** The revision is in the key, so an answer never goes stale; a trace that has grown is a new query. */
function ofRevision<Data>(
  revision: string,
  ...request: [path: string, params: Params]
): Omit<ApiQuery<Data>, "params"> & { staleTime: number } {
  const { queryKey, queryFn } = apiQuery<Data>(...request);
  return { queryKey: [...queryKey, revision], queryFn, staleTime: Infinity };
}

export function traceQueries(source: TraceSource, revision: string) {
  return {
    outline: () => ofRevision<TraceOutline>(revision, ...locate(source, "/outline")),
    span: (spanId: string) => ofRevision<SpanDetail>(revision, ...locate(source, `/spans/${spanId}`)),
    matches: (text: string) => ofRevision<SpanMatches>(revision, ...locate(source, "/matches", { text })),
    replay: () => ofRevision<Replay>(revision, ...locate(source, "/steps")),
  };
}
export type TraceQueries = ReturnType<typeof traceQueries>;
export type SpanQueries = Pick<TraceQueries, "span" | "matches">;

export function exportUrl(source: TraceSource, format: ExportFormat): string {
  const [path, params] = locate(source, `/export/${format}`);
  return `${path}?${new URLSearchParams(givenParams(params))}`;
}
