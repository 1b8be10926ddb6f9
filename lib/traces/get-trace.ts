import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { ViewOptions, type TraceOutline, type TraceSummary } from "./schemas";
import { openView, readOpening, readSummary, type TraceView } from "./trace-view";

/** With `redact`, a member sees exactly what an outsider would. */
export async function viewTrace(
  context: ProjectContext,
  traceId: string,
  options: unknown = {},
): Promise<TraceView> {
  authorise(context, "read");
  const { redact } = parseInput(ViewOptions, options);
  return openView(context.db, { projectId: context.project.id, traceId, redact: redact === "true" });
}

export async function getTrace(context: ProjectContext, traceId: string): Promise<TraceSummary> {
  return readSummary(await viewTrace(context, traceId));
}

export async function getTraceOpening(
  context: ProjectContext,
  traceId: string,
  options?: unknown,
): Promise<TraceOutline> {
  return readOpening(await viewTrace(context, traceId, options));
}
