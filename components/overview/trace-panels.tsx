import type { ReactNode } from "react";
import { ACCENT, formatAxisValue, SEVERITY_COLOURS } from "@/components/charts/style";
import { countOf, formatDuration } from "@/components/format";
import { Card } from "@/components/ui/card";
import { RowTitle, Table, type Column } from "@/components/ui/table";
import { PERCENTILES, type ModelUsage } from "@/lib/overview/schemas";
import { BucketChart } from "./bucket-chart";
import { FigureLink, FigureRow, formatTally, Nothing, type PanelProps } from "./figures";
import { rowsLinks } from "./links";

const percent = new Intl.NumberFormat("en-US", { style: "percent", maximumSignificantDigits: 3 });
const FAILED = SEVERITY_COLOURS.critical;
const PERCENTILE_COLOURS = { p50: ACCENT, p95: SEVERITY_COLOURS.high, p99: FAILED };

export function TraceErrors({ project, overview }: PanelProps): ReactNode {
  const { traces, failedTraces: failed, buckets } = overview;
  const links = rowsLinks(project);
  // The two may come from different samples, so one can exceed the other.
  const rest = traces.buckets.map((count, index) => Math.max(0, count - (failed.buckets[index] ?? 0)));
  return (
    <Card title="Trace errors">
      {traces.total === 0 ? (
        <Nothing>No traces in this range.</Nothing>
      ) : (
        <>
          <FigureRow>
            <FigureLink href={links.failedTraces(overview)} label="With errors" colour={FAILED}>
              {formatTally(failed.total, failed.oneIn)}
            </FigureLink>
            <FigureLink href={links.failedTraces(overview)} label="Error rate">
              {traces.oneIn > 1 && "≈ "}
              {percent.format(Math.min(1, failed.total / traces.total))}
            </FigureLink>
          </FigureRow>
          <BucketChart
            label="Traces over time, with and without errors"
            shape="bars"
            buckets={buckets}
            series={[
              { name: "With errors", colour: FAILED, values: failed.buckets },
              { name: "Without", colour: ACCENT, values: rest },
            ]}
            format={formatAxisValue}
            rowsOf={links.traces}
          />
        </>
      )}
    </Card>
  );
}

export function Latency({ project, overview }: PanelProps): ReactNode {
  const { whole, buckets } = overview.latency;
  const { traces } = rowsLinks(project);
  return (
    <Card title="Trace latency">
      {!whole ? (
        <Nothing>No timed traces in this range.</Nothing>
      ) : (
        <>
          <FigureRow>
            {PERCENTILES.map((name) => (
              <FigureLink
                key={name}
                href={traces(overview, { minDurationMs: String(whole[name]) })}
                label={name}
                colour={PERCENTILE_COLOURS[name]}
              >
                {overview.traces.oneIn > 1 && "≈ "}
                {formatDuration(whole[name])}
              </FigureLink>
            ))}
          </FigureRow>
          <BucketChart
            label="Latency percentiles over time"
            shape="lines"
            buckets={overview.buckets}
            series={PERCENTILES.toReversed().map((name) => ({
              name,
              colour: PERCENTILE_COLOURS[name],
              values: buckets.map((bucket) => bucket?.[name]),
            }))}
            format={formatDuration}
            rowsOf={traces}
          />
        </>
      )}
    </Card>
  );
}

export function Models({ project, overview }: PanelProps): ReactNode {
  const { items, total, oneIn } = overview.models;
  const column = (title: string, figure: Exclude<keyof ModelUsage, "model">): Column<ModelUsage> => ({
    title,
    isNumeric: true,
    cell: (usage) => (usage[figure] > 0 ? formatTally(usage[figure], oneIn) : "–"),
  });
  const tokens = total.inputTokens + total.outputTokens;
  const summary = `${formatTally(total.calls, oneIn)} calls${tokens > 0 ? ` and ${formatTally(tokens, oneIn)} tokens` : ""}`;
  return (
    <Card title="Model calls" actions={total.calls > 1 && <span className="text-muted">{summary}</span>}>
      {items.length === 0 ? (
        <Nothing>No model calls in this range.</Nothing>
      ) : (
        <Table
          label="Model calls"
          rows={items}
          rowKey={({ model }) => model}
          columns={[
            {
              title: "Model",
              isMain: true,
              cell: ({ model, calls }) => (
                <>
                  <RowTitle
                    href={rowsLinks(project).traces(overview, { model: `"${model}"` })}
                    title={model || "Not named"}
                  />
                  <div
                    className="mt-1.5 h-1 rounded-full bg-accent/75"
                    style={{ width: `${Math.ceil((100 * calls) / total.calls)}%` }}
                  />
                </>
              ),
            },
            column("Calls", "calls"),
            column("Tokens in", "inputTokens"),
            column("Out", "outputTokens"),
          ]}
        />
      )}
      {total.models > items.length && (
        <p className="border-t px-4 py-2.5 text-xs text-muted">
          The most called of {countOf(total.models, "model")}.
        </p>
      )}
    </Card>
  );
}
