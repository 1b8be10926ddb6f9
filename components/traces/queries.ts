import { createLoader, parseAsStringLiteral } from "nuqs/server";
import { apiQuery, listQuery, type ApiQuery } from "@/components/data/api-query";
import { listView } from "@/components/data/views";
import type { SpanDetail } from "@/lib/formats/traces/span-views";
import type { TraceSummary } from "@/lib/traces/schemas";

export const traceListView = { ...listView, error: parseAsStringLiteral(["true"]) };
export const loadTraceListView = createLoader(traceListView);
export const tracesQuery = listQuery<TraceSummary>("/api/v1/traces");

/** A trace is read as a member of its project, or through a share link. */
export type TraceSource = { project: string } | { token: string };

export function spanQuery(
  source: TraceSource,
  { traceId, spanId }: { traceId: string; spanId: string },
): ApiQuery<SpanDetail> {
  return "token" in source
    ? apiQuery(`/api/v1/shared/${source.token}/spans/${spanId}`, {})
    : apiQuery(`/api/v1/traces/${traceId}/spans/${spanId}`, source);
}
