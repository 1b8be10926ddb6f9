import type { Route } from "next";
import type { ReactNode } from "react";
import { countOf, formatCount, formatDuration, formatTokens } from "@/components/format";
import { paths } from "@/components/paths";
import { Badge } from "@/components/ui/badge";
import { Clipped, RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { TraceSummary } from "@/lib/traces/schemas";

interface TraceTableProps {
  project: string;
  traces: TraceSummary[];
  /** Where a row leads, if not to its trace. */
  hrefOf?: (traceId: string) => Route;
}

/** A request that was answered with an error need have no span that is marked as failed. */
function Status({ trace: { errorCount, statusCode } }: { trace: TraceSummary }): ReactNode {
  if (errorCount > 0) return <Badge tone="bad">{countOf(errorCount, "error")}</Badge>;
  if (statusCode !== null && statusCode >= 400) return <Badge tone="warn">HTTP {statusCode}</Badge>;
  return <Badge tone="good">OK</Badge>;
}

export function TraceTable({ project, traces, hrefOf }: TraceTableProps): ReactNode {
  return (
    <Table
      label="Traces"
      rows={traces}
      rowKey={({ traceId }) => traceId}
      columns={[
        {
          title: "Trace",
          isMain: true,
          cell: ({ traceId, name, startedAt }) => (
            <RowTitle
              href={hrefOf?.(traceId) ?? paths.trace(project, traceId)}
              title={name || "Unnamed trace"}
              subtitle={<Time value={startedAt} />}
            />
          ),
        },
        {
          title: "HTTP",
          from: "wide",
          cell: ({ name, path, statusCode }) => (
            <Clipped>
              {[statusCode, path && !name.includes(path) && path].filter(Boolean).join(" ") || "–"}
            </Clipped>
          ),
        },
        {
          title: "Service",
          from: "medium",
          cell: ({ service, services }) => (
            <Clipped>
              {service}
              {services.length > 1 && (
                <span title={services.join(", ")} className="text-xs">
                  {" "}
                  +{services.length - 1}
                </span>
              )}
            </Clipped>
          ),
        },
        {
          title: "Status",
          cell: (trace) => <Status trace={trace} />,
        },
        {
          title: "Model calls",
          from: "wide",
          isNumeric: true,
          cell: ({ llm }) => (llm.calls > 0 ? formatCount(llm.calls) : "–"),
        },
        {
          title: "Tokens",
          from: "wide",
          isNumeric: true,
          cell: ({ llm }) => formatTokens(llm.inputTokens + llm.outputTokens),
        },
        { title: "Spans", from: "narrow", isNumeric: true, cell: ({ spanCount }) => formatCount(spanCount) },
        { title: "Duration", isNumeric: true, cell: ({ durationMs }) => formatDuration(durationMs) },
      ]}
    />
  );
}
