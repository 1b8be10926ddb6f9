import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import type { SpanDetail } from "@/lib/formats/traces/span-views";
import type { TraceOutline, TraceSummary } from "./schemas";
import { readOutline, readSpan, requireTrace, toTraceSummary } from "./trace-rows";

export async function getTrace(context: ProjectContext, traceId: string): Promise<TraceSummary> {
  authorise(context, "read");
  return toTraceSummary(await requireTrace(context.db, { projectId: context.project.id, traceId }));
}

export async function getTraceOutline(context: ProjectContext, traceId: string): Promise<TraceOutline> {
  authorise(context, "read");
  return readOutline(context.db, { projectId: context.project.id, traceId });
}

export async function getSpan(
  context: ProjectContext,
  ids: { traceId: string; spanId: string },
): Promise<SpanDetail> {
  authorise(context, "read");
  return readSpan(context.db, { projectId: context.project.id, traceId: ids.traceId }, ids.spanId);
}
