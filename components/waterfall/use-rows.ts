import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import type { TraceQueries } from "@/components/traces/queries";
import { layOutSpans, type WaterfallRow } from "@/lib/formats/traces/waterfall";
import type { TraceOutline } from "@/lib/traces/schemas";

interface Rows {
  rows: WaterfallRow[];
  totalMs: number;
  isPartial: boolean;
  error: Error | null;
}

/** The page brings a large trace's earliest spans; the rest follow by request. */
export function useRows(opening: TraceOutline, queries: TraceQueries): Rows {
  const isWhole = opening.spans.length >= opening.trace.spanCount;
  const { data, error } = useQuery({
    ...queries.outline(),
    enabled: !isWhole,
    placeholderData: keepPreviousData,
    // Comparing, or keeping, old copies of so many spans costs more than it saves.
    structuralSharing: false,
    gcTime: 0,
  });
  const { trace, spans } = isWhole ? opening : (data ?? opening);
  const isPartial = !isWhole && !data;
  const rows = useMemo(() => {
    const laidOut = layOutSpans(spans);
    // A parent that is missing may only be among the spans still to come.
    if (isPartial) for (const row of laidOut) row.detached = undefined;
    return laidOut;
  }, [spans, isPartial]);
  return { rows, totalMs: trace.durationMs, isPartial, error };
}
