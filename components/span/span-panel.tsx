import { useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { X } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { SpanRecordLinks } from "@/components/evidence/span-records";
import { asWords, formatDuration } from "@/components/format";
import type { SpanQueries } from "@/components/traces/queries";
import { Button } from "@/components/ui/button";
import { CARD } from "@/components/ui/card";
import { Identifier } from "@/components/ui/identifier";
import { LongText } from "@/components/ui/long-text";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import { cautionsOf } from "@/lib/formats/traces/cautions";
import { selfTimeMs } from "@/lib/formats/traces/timing";
import type { WaterfallRow } from "@/lib/formats/traces/waterfall";
import { SpanContent, SpanStory } from "./span-content";

interface SpanPanelProps {
  rows: WaterfallRow[];
  row: WaterfallRow;
  queries: SpanQueries;
  /** Given where the reader may follow links into the project. */
  project?: string | undefined;
  onClose: () => void;
}

function Timing({ rows, row }: Pick<SpanPanelProps, "rows" | "row">): ReactNode {
  const { offsetMs, durationMs } = row.span;
  const selfMs = useMemo(() => selfTimeMs(rows, row), [rows, row]);
  const figures = {
    "Starts at": offsetMs,
    Took: durationMs,
    "Self time": durationMs === null ? null : selfMs,
  };
  return (
    <dl className="grid grid-cols-3 gap-3">
      {Object.entries(figures).map(([label, ms]) => (
        <div key={label}>
          <dt className="text-xs text-muted">{label}</dt>
          <dd className="font-medium tabular-nums">{formatDuration(ms)}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Beside the waterfall where there is room, and otherwise a sheet over the foot of the page. */
export function SpanPanel({ rows, row, queries, project, onClose }: SpanPanelProps): ReactNode {
  const { spanId, name, service, layer, isError } = row.span;
  const { data: span, error } = useQuery({
    ...queries.span(spanId),
    // While a trace grows, the open span must not blink.
    placeholderData: (previous) => (previous?.spanId === spanId ? previous : undefined),
  });
  const cautions = cautionsOf(row);
  return (
    <section
      aria-label="Span details"
      className={clsx(
        CARD,
        "sticky flex flex-col overflow-hidden xl:top-4 xl:max-h-[max(30rem,100dvh-4.5rem)]",
        "max-xl:bottom-2 max-xl:z-20 max-xl:max-h-[50vh] max-xl:shadow-float",
      )}
    >
      <header className="flex items-start justify-between gap-2 border-b py-2.5 pr-2 pl-4">
        <div className="min-w-0">
          <h2 className="line-clamp-3 font-semibold wrap-anywhere">{name || "Unnamed span"}</h2>
          <p className="truncate text-xs text-muted">
            {[service, layer, span && span.kind !== "unspecified" && asWords(span.kind)]
              .filter(Boolean)
              .join(" · ")}
          </p>
        </div>
        <Button variant="quiet" size="small" icon={X} aria-label="Close span details" onClick={onClose} />
      </header>
      <div key={spanId} tabIndex={0} className="relative overflow-y-auto -outline-offset-2">
        <div className="space-y-3 p-4">
          <Timing rows={rows} row={row} />
          <div className="text-muted">
            <Identifier value={spanId} label="span id" />
          </div>
          <SpanRecordLinks spanId={spanId} />
          {isError && (
            <Notice tone="bad" title="This span failed">
              {span?.statusMessage && <LongText text={span.statusMessage} length={600} />}
            </Notice>
          )}
          {cautions.length > 0 && <Notice tone="warn">{cautions.join(". ")}.</Notice>}
          {error && <Notice tone="bad">{error.message}</Notice>}
        </div>
        {span && <SpanStory span={span} />}
        {span && <SpanContent span={span} project={project} />}
        {!span && !error && <Skeleton lines={6} />}
      </div>
    </section>
  );
}
