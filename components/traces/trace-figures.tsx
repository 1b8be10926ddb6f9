import type { ReactNode } from "react";
import { formatCount, formatDuration, formatTokens } from "@/components/format";
import { Figures, type Figure } from "@/components/ui/figures";
import { Time } from "@/components/ui/time";
import type { TraceSummary } from "@/lib/traces/schemas";

export function TraceFigures({ trace }: { trace: TraceSummary }): ReactNode {
  const { startedAt, durationMs, spanCount, errorCount, llm } = trace;
  const tokens = [llm.inputTokens, llm.outputTokens];
  const modelFigures: Figure[] = [
    { label: "Model calls", value: formatCount(llm.calls) },
    {
      label: "Tokens in / out",
      value: tokens.some((count) => count > 0) ? tokens.map(formatTokens).join(" / ") : "Not reported",
    },
  ];
  return (
    <Figures
      figures={[
        {
          label: trace.isTimeEstimated ? "Started (estimated)" : "Started",
          value: <Time value={startedAt} />,
        },
        { label: "Duration", value: formatDuration(durationMs) },
        { label: "Spans", value: formatCount(spanCount) },
        {
          label: "Errors",
          value: <span className={errorCount > 0 ? "text-bad" : undefined}>{formatCount(errorCount)}</span>,
        },
        ...(llm.calls > 0 ? modelFigures : []),
      ]}
    />
  );
}
