"use client";

import { useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { ApiQuery } from "@/components/data/api-query";
import { asText, asWords, formatDuration } from "@/components/format";
import { Button } from "@/components/ui/button";
import { CARD } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { Identifier } from "@/components/ui/identifier";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import type { PlainAttributes } from "@/lib/formats/traces/attributes";
import { millisBetween, type SpanDetail, type SpanOutline } from "@/lib/formats/traces/span-views";

function Section({ title, attributes }: { title: string; attributes: PlainAttributes }): ReactNode {
  return (
    <section className="border-t p-4">
      <h3 className="mb-2 font-medium wrap-anywhere">{title}</h3>
      {Object.keys(attributes).length === 0 && <p className="text-muted">No attributes to show.</p>}
      <dl className="space-y-2 font-mono text-xs wrap-anywhere">
        {Object.entries(attributes).map(([name, value]) => (
          <div key={name}>
            <dt className="text-muted">{name}</dt>
            <dd className="whitespace-pre-wrap">{asText(value)}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function Details({ span, offsetMs }: { span: SpanDetail; offsetMs: number | null }): ReactNode {
  const sinceStart = (time: string): string =>
    formatDuration(millisBetween(BigInt(span.startTimeUnixNano), BigInt(time)));
  return (
    <>
      <div className="space-y-3 p-4">
        {span.status === "error" && (
          <Notice tone="bad" title="This span failed">
            {span.statusMessage}
          </Notice>
        )}
        {span.durationMs !== null && span.durationMs < 0 && (
          <Notice tone="warn">It was reported as ending before it started.</Notice>
        )}
        <Facts
          facts={[
            ["Service", span.service],
            ["Kind", asWords(span.kind)],
            ["Starts at", formatDuration(offsetMs)],
            ["Duration", formatDuration(span.durationMs)],
            ["Scope", span.scope.name],
            ["Span id", <Identifier key="id" value={span.spanId} label="span id" />],
          ]}
        />
      </div>
      <Section title="Attributes" attributes={span.attributes} />
      {span.events.map(({ name, timeUnixNano, attributes }, position) => (
        <Section
          key={position}
          title={`Event at +${sinceStart(timeUnixNano)}: ${name}`}
          attributes={attributes}
        />
      ))}
      {span.links.map(({ traceId, spanId, attributes }, position) => (
        <Section key={position} title="Link" attributes={{ traceId, spanId, ...attributes }} />
      ))}
      <Section title="Resource" attributes={span.resource} />
    </>
  );
}

interface SpanPanelProps {
  outline: SpanOutline;
  query: ApiQuery<SpanDetail>;
  onClose: () => void;
}

/** Beside the waterfall where there is room, and otherwise a sheet over the foot of the page. */
export function SpanPanel({ outline, query: { queryKey, queryFn }, onClose }: SpanPanelProps): ReactNode {
  // A stored span never changes.
  const { data: span, error } = useQuery({ queryKey, queryFn, staleTime: Infinity });
  return (
    <section
      aria-label="Span details"
      className={clsx(
        CARD,
        "flex flex-col xl:max-h-[calc(68vh+2rem+3px)]",
        "max-xl:sticky max-xl:bottom-2 max-xl:z-20 max-xl:max-h-[45vh] max-xl:shadow-float",
      )}
    >
      <header className="flex items-center justify-between gap-2 border-b py-2 pr-2 pl-4">
        <h2 className="line-clamp-3 font-semibold wrap-anywhere">{outline.name || "Unnamed span"}</h2>
        <Button variant="quiet" size="small" icon={X} aria-label="Close span details" onClick={onClose} />
      </header>
      <div tabIndex={0} className="overflow-y-auto -outline-offset-2">
        {span && <Details span={span} offsetMs={outline.offsetMs} />}
        {!span &&
          (error ? (
            <Notice tone="bad" className="m-4">
              {error.message}
            </Notice>
          ) : (
            <Skeleton lines={6} />
          ))}
      </div>
    </section>
  );
}
