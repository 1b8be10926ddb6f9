import { useQueries } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { apiQuery } from "@/components/data/api-query";
import { Card } from "@/components/ui/card";
import type { TraceSummary } from "@/lib/traces/schemas";
import { TRACES_PATH } from "./queries";
import { TraceTable } from "./trace-table";

const MOST_SHOWN = 10;

/** The list is ordered by start, so the traces of an old file would be hard to find in it. */
export function ImportedTraces({ project, traceIds }: { project: string; traceIds: string[] }): ReactNode {
  const traces = useQueries({
    queries: traceIds.slice(0, MOST_SHOWN).map((traceId) => {
      const { queryKey, queryFn } = apiQuery<TraceSummary>(`${TRACES_PATH}/${traceId}`, { project });
      return { queryKey, queryFn, staleTime: 0 };
    }),
  }).flatMap(({ data }) => data ?? []);
  if (traces.length === 0) return null;
  return (
    <Card title={traceIds.length > MOST_SHOWN ? `The first ${MOST_SHOWN} traces in the file` : "In the file"}>
      <TraceTable project={project} traces={traces} />
    </Card>
  );
}
