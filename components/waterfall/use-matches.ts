import { useQuery } from "@tanstack/react-query";
import { useDeferredValue, useMemo } from "react";
import { useDebounced } from "@/components/data/use-debounced";
import type { SpanQueries } from "@/components/traces/queries";
import type { WaterfallRow } from "@/lib/formats/traces/waterfall";

const SHORTEST_SENT = 2;

/** The rows that a search finds, or undefined without one. Names match at once; attributes when the server answers. */
export function useMatches(
  rows: WaterfallRow[],
  typed: string,
  queries: SpanQueries,
): WaterfallRow[] | undefined {
  const text = useDeferredValue(typed.trim().toLowerCase());
  const settled = useDebounced(text);
  const { data } = useQuery({
    ...queries.matches(text),
    enabled: settled === text && text.length >= SHORTEST_SENT,
  });
  return useMemo(() => {
    if (text === "") return undefined;
    const inContent = new Set(data?.spanIds);
    return rows.filter(
      ({ span: { spanId, name, service, layer } }) =>
        name.toLowerCase().includes(text) ||
        service.toLowerCase().includes(text) ||
        layer === text ||
        spanId === text ||
        inContent.has(spanId),
    );
  }, [rows, text, data]);
}
