"use client";

import { useRouter } from "next/navigation";
import { useThrottled } from "@/components/data/use-throttled";
import { useTraceEvents } from "@/components/data/use-trace-events";
import type { TraceSummary } from "@/lib/traces/schemas";

/** Loads the page again as its trace grows; the larger the trace, the less often. */
export function TraceRefresher({ project, trace }: { project: string; trace: TraceSummary }): null {
  const router = useRouter();
  const refresh = useThrottled(() => router.refresh(), 1000 + trace.spanCount / 10);
  useTraceEvents(project, (event) => {
    const latest = (event.type === "initial" ? event.traces : [event.trace]).find(
      ({ traceId }) => traceId === trace.traceId,
    );
    if (!latest) return;
    const hasChanged =
      latest.spanCount !== trace.spanCount ||
      latest.durationMs !== trace.durationMs ||
      latest.errorCount !== trace.errorCount;
    if (event.type === "trace:update" || hasChanged) refresh();
  });
  return null;
}
