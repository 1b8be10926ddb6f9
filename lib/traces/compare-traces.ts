import type { ProjectContext } from "@/lib/core/context";
import { compareSpans } from "@/lib/formats/traces/compare";
import { viewTrace } from "./get-trace";
import { listTraces } from "./list-traces";
import type { TraceComparison, TraceSummary } from "./schemas";
import { readOutline } from "./trace-view";

/** What changed from the base trace to the other. */
export async function compareTraces(
  context: ProjectContext,
  { baseId, otherId }: { baseId: string; otherId: string },
): Promise<TraceComparison> {
  const base = await readOutline(await viewTrace(context, baseId));
  const other = await readOutline(await viewTrace(context, otherId));
  return { base: base.trace, other: other.trace, ...compareSpans(base.spans, other.spans) };
}

/** Traces to compare one with: the latest that match the text or, without one, its namesakes and then any. */
export async function listCandidates(
  context: ProjectContext,
  base: TraceSummary,
  text: string | undefined,
): Promise<TraceSummary[]> {
  const filters = text === undefined && base.name !== "" ? [{ name: base.name }, {}] : [{ text }];
  const pages = await Promise.all(filters.map((filter) => listTraces(context, { ...filter, limit: 25 })));
  const byId = new Map(pages.flatMap(({ items }) => items).map((trace) => [trace.traceId, trace]));
  byId.delete(base.traceId);
  return [...byId.values()];
}
