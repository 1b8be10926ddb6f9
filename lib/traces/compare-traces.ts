import type { ProjectContext } from "@/lib/core/context";
import { compareSpans } from "@/lib/formats/traces/compare";
import { viewTrace } from "./get-trace";
import type { TraceComparison } from "./schemas";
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
