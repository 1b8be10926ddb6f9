"use client";

import { useId, useMemo, useState, type ReactNode } from "react";
import { wellFormed } from "@/components/format";
import { SpanPanel } from "@/components/span/span-panel";
import type { SpanQueries } from "@/components/traces/queries";
import { Waterfall } from "@/components/waterfall/waterfall";
import { outlineSpans } from "@/lib/formats/evidence/pack-outline";
import type { SpanDetail } from "@/lib/formats/traces/span-views";
import { layOutSpans } from "@/lib/formats/traces/waterfall";

/** Answers the viewer's questions from the file, so that nothing leaves the browser. */
function localQueries(id: string, spans: SpanDetail[]): SpanQueries {
  const local = <Data,>(key: string[], answer: () => Data) => ({
    queryKey: ["pack", id, ...key],
    queryFn: async () => answer(),
    staleTime: Infinity,
    networkMode: "always" as const,
  });
  const mentions = ({ attributes, events, statusMessage }: SpanDetail, text: string): boolean =>
    JSON.stringify([attributes, events.map((event) => [event.name, event.attributes]), statusMessage])
      .toLowerCase()
      .includes(text);
  return {
    span: (spanId) =>
      local(["span", spanId], () => wellFormed(spans.find((span) => span.spanId === spanId)) as SpanDetail),
    matches: (text) =>
      local(["matches", text], () => ({
        spanIds: spans.filter((span) => mentions(span, text)).map(({ spanId }) => spanId),
      })),
  };
}

/** Give it a `key` that changes with the pack. */
export function PackWaterfall({ spans }: { spans: SpanDetail[] }): ReactNode {
  const id = useId();
  const [spanId, select] = useState<string | null>(null);
  const rows = useMemo(() => layOutSpans(outlineSpans(spans)), [spans]);
  const queries = useMemo(() => localQueries(id, spans), [id, spans]);
  const totalMs = useMemo(() => rows.reduce((last, { endMs }) => Math.max(last, endMs), 0), [rows]);
  const selected = rows.find(({ span }) => span.spanId === spanId);
  return (
    <div className="space-y-4">
      <Waterfall {...{ rows, totalMs, queries, selected }} status={null} onSelect={select} />
      {selected && <SpanPanel {...{ rows, queries }} row={selected} onClose={() => select(null)} />}
    </div>
  );
}
