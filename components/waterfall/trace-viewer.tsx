"use client";

import { clsx } from "clsx";
import { useQueryState } from "nuqs";
import { useMemo, type ReactNode } from "react";
import { type TraceSource, spanQuery } from "@/components/traces/queries";
import { layOutSpans } from "@/lib/formats/traces/waterfall";
import type { TraceOutline } from "@/lib/traces/schemas";
import { SpanPanel } from "./span-panel";
import { Waterfall } from "./waterfall";

interface TraceViewerProps {
  outline: TraceOutline;
  source: TraceSource;
  /** Shown beneath the waterfall. */
  children?: ReactNode;
}

export function TraceViewer({ outline: { trace, spans }, source, children }: TraceViewerProps): ReactNode {
  const [spanId, select] = useQueryState("span");
  const rows = useMemo(() => layOutSpans(spans), [spans]);
  const selected = useMemo(() => spans.find((span) => span.spanId === spanId), [spans, spanId]);
  return (
    <div
      className={clsx(
        "items-start gap-4 max-xl:space-y-4 xl:grid",
        selected && "xl:grid-cols-[minmax(0,1fr)_22rem]",
      )}
    >
      <div className="min-w-0 space-y-4">
        <Waterfall rows={rows} totalMs={trace.durationMs} selectedId={spanId} onSelect={select} />
        {children}
      </div>
      {selected && (
        <SpanPanel
          outline={selected}
          query={spanQuery(source, { traceId: trace.traceId, spanId: selected.spanId })}
          onClose={() => select(null)}
        />
      )}
    </div>
  );
}
