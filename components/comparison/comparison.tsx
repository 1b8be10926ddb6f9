import type { ReactNode } from "react";
import { formatCount, formatDuration, formatTokens } from "@/components/format";
import { paths } from "@/components/paths";
import { Card } from "@/components/ui/card";
import { Figures } from "@/components/ui/figures";
import { Notice } from "@/components/ui/notice";
import { RowTitle, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { CHANGE_KINDS, NOTABLE, type ChangeKind, type SpanChange } from "@/lib/formats/traces/compare";
import type { TraceComparison } from "@/lib/traces/schemas";

interface ComparisonProps {
  project: string;
  comparison: TraceComparison;
}

const TITLES: Record<ChangeKind, string> = {
  added: "Added",
  missing: "Missing",
  slower: "Slower",
  faster: "Faster",
};

function Change({ ms }: { ms: number }): ReactNode {
  if (ms === 0) return "–";
  return (
    <span className={ms > 0 ? "text-bad" : "text-good"}>
      {ms > 0 ? "+" : "−"}
      {formatDuration(Math.abs(ms))}
    </span>
  );
}

function Side({ side }: { side: SpanChange["base"] }): ReactNode {
  if (!side) return <span className="inline-block min-w-14">–</span>;
  return (
    <>
      {side.isError && <span className="mr-2 text-xs text-bad">failed</span>}
      <span className="inline-block min-w-14">{formatDuration(side.durationMs)}</span>
    </>
  );
}

function Changes({ kind, project, comparison }: ComparisonProps & { kind: ChangeKind }): ReactNode {
  const { count, spans } = comparison[kind];
  if (count === 0) return null;
  return (
    <Card
      title={TITLES[kind]}
      description={count > spans.length && `The largest ${spans.length} of ${formatCount(count)}.`}
    >
      <Table
        label={TITLES[kind]}
        rows={spans}
        rowKey={(_change, place) => String(place)}
        columns={[
          {
            title: "Span",
            isMain: true,
            cell: ({ name, service, parentName, base, other }) => (
              <RowTitle
                href={paths.trace(
                  project,
                  comparison[other ? "other" : "base"].traceId,
                  (other ?? base)?.spanId,
                )}
                title={name || "Unnamed span"}
                subtitle={parentName ? `${service}, under ${parentName}` : service}
              />
            ),
          },
          { title: "Base", from: "narrow", isNumeric: true, cell: ({ base }) => <Side side={base} /> },
          { title: "Other", from: "narrow", isNumeric: true, cell: ({ other }) => <Side side={other} /> },
          {
            title: "Change",
            isNumeric: true,
            cell: ({ changeMs }) => (
              <div className="min-w-16">
                <Change ms={changeMs} />
              </div>
            ),
          },
        ]}
      />
    </Card>
  );
}

export function Comparison({ project, comparison }: ComparisonProps): ReactNode {
  const { base, other, unchanged } = comparison;
  return (
    <>
      <Card className="mb-4">
        <Table
          label="The two traces"
          rows={[
            { ...base, role: "Base" },
            { ...other, role: "Other" },
          ]}
          rowKey={({ role }) => role}
          columns={[
            { title: "Role", cell: ({ role }) => role },
            {
              title: "Trace",
              isMain: true,
              cell: ({ traceId, name, startedAt }) => (
                <RowTitle
                  href={paths.trace(project, traceId)}
                  title={name || "Unnamed trace"}
                  subtitle={<Time value={startedAt} />}
                />
              ),
            },
            {
              title: "Errors",
              from: "narrow",
              isNumeric: true,
              cell: ({ errorCount }) => formatCount(errorCount),
            },
            {
              title: "Tokens",
              from: "medium",
              isNumeric: true,
              cell: ({ llm }) => formatTokens(llm.inputTokens + llm.outputTokens),
            },
            {
              title: "Spans",
              from: "narrow",
              isNumeric: true,
              cell: ({ spanCount }) => formatCount(spanCount),
            },
            { title: "Duration", isNumeric: true, cell: ({ durationMs }) => formatDuration(durationMs) },
          ]}
        />
      </Card>
      <Figures
        figures={[
          { label: "Duration", value: <Change ms={other.durationMs - base.durationMs} /> },
          ...CHANGE_KINDS.map((kind) => ({
            label: TITLES[kind],
            value: formatCount(comparison[kind].count),
          })),
          { label: "Unchanged", value: formatCount(unchanged) },
        ]}
      />
      <div className="space-y-4">
        {CHANGE_KINDS.map((kind) => (
          <Changes key={kind} {...{ kind, project, comparison }} />
        ))}
        <Notice tone="neutral">
          Spans are paired by service, name and place in the tree. A difference under {NOTABLE.share * 100}%
          or {NOTABLE.ms} ms counts as unchanged.
        </Notice>
      </div>
    </>
  );
}
