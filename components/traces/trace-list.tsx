"use client";

import { CircleCheck, ListTree } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState } from "@/components/ui/empty-state";
import { traceListView, tracesQuery } from "./queries";
import { TraceTable } from "./trace-table";

export function TraceList({ project, publicUrl }: { project: string; publicUrl: string }): ReactNode {
  const [{ error }] = useQueryStates(traceListView);
  const exporterSettings = [
    `export OTEL_EXPORTER_OTLP_ENDPOINT=${publicUrl}`,
    "export OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
    'export OTEL_EXPORTER_OTLP_HEADERS="Authorization=Bearer%20$ATTESTARY_API_KEY"',
  ];
  const empty = error ? (
    <EmptyState icon={CircleCheck} title="No traces with errors">
      None has a span that is marked as failed.
    </EmptyState>
  ) : (
    <EmptyState
      icon={ListTree}
      title="No traces yet"
      action={<CodeBlock label="exporter settings" code={exporterSettings.join("\n")} />}
    >
      Give any OpenTelemetry SDK these settings, with a key that an admin creates in Settings. Traces appear
      here as they arrive.
    </EmptyState>
  );
  return (
    <PagedList query={(view) => tracesQuery(project, { ...view, error })} empty={empty}>
      {(traces) => <TraceTable project={project} traces={traces} />}
    </PagedList>
  );
}
