"use client";

import { clsx } from "clsx";
import { ChartNoAxesGantt, StepForward } from "lucide-react";
import { useQueryStates } from "nuqs";
import { useCallback, useMemo, type ReactNode } from "react";
import { QueryError } from "@/components/data/query-error";
import { formatCount } from "@/components/format";
import { Replay } from "@/components/replay/replay";
import { SpanPanel } from "@/components/span/span-panel";
import { traceQueries, type TraceSource } from "@/components/traces/queries";
import { ToolButton } from "@/components/ui/tool-button";
import type { TraceOutline } from "@/lib/traces/schemas";
import { useRows } from "./use-rows";
import { viewerView } from "./view";
import { Waterfall } from "./waterfall";

interface TraceViewerProps {
  opening: TraceOutline;
  source: TraceSource;
  /** Shown beneath the waterfall. */
  children?: ReactNode;
}

export function TraceViewer({ opening, source, children }: TraceViewerProps): ReactNode {
  const [{ span: spanId, step }, setView] = useQueryStates(viewerView);
  const select = useCallback((span: string | null) => void setView({ span }), [setView]);
  const queries = traceQueries(source, opening.revision);
  const { rows, totalMs, isPartial, error } = useRows(opening, queries);
  const selected = useMemo(() => rows.find(({ span }) => span.spanId === spanId), [rows, spanId]);

  const { hasSteps, spanCount } = opening.trace;
  const project = "project" in source && !source.redact ? source.project : undefined;
  const isReplay = hasSteps && step !== null;
  const status =
    isPartial &&
    `These are the earliest of ${formatCount(spanCount)} spans. ${error ? "" : "Loading the rest…"}`;
  return (
    <>
      <QueryError error={error} />
      {hasSteps && (
        <div className="mb-3 flex gap-1">
          <ToolButton
            label="Waterfall"
            icon={ChartNoAxesGantt}
            isOn={!isReplay}
            onClick={() => setView({ step: null })}
          >
            Waterfall
          </ToolButton>
          <ToolButton
            label="Replay"
            icon={StepForward}
            isOn={isReplay}
            onClick={() => setView({ step: step ?? 0, span: null })}
          >
            Replay
          </ToolButton>
        </div>
      )}
      <div
        className={clsx(
          "items-start gap-4 max-xl:space-y-4 xl:grid",
          selected && "xl:grid-cols-[minmax(0,1fr)_24rem] 2xl:grid-cols-[minmax(0,1fr)_30rem]",
        )}
      >
        <div className="min-w-0 space-y-4">
          {isReplay ? (
            <Replay
              queries={queries}
              taken={step}
              onTaken={(step) => setView({ step })}
              onShowSpan={(span) => setView({ span, step: null })}
            />
          ) : (
            <Waterfall {...{ rows, totalMs, queries, selected, status }} onSelect={select} />
          )}
          {children}
        </div>
        {selected && (
          <SpanPanel {...{ rows, queries, project }} row={selected} onClose={() => select(null)} />
        )}
      </div>
    </>
  );
}
