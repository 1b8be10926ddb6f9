"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { Check, Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { ApiQuery } from "@/components/data/api-query";
import { QueryError } from "@/components/data/query-error";
import { asWords, countOf, formatValue, unitLabel } from "@/components/format";
import {
  contextCollectionsQuery,
  observationsQuery,
  operationalSignalsQuery,
} from "@/components/signals/queries";
import { streamsQuery } from "@/components/streams/queries";
import { Button } from "@/components/ui/button";
import { FilterSelect } from "@/components/ui/list-filters";
import { Skeleton } from "@/components/ui/skeleton";
import { Time } from "@/components/ui/time";
import type { Page } from "@/lib/core/paging";
import type { SignalReference } from "@/lib/formats/evidence/signals";

export interface PickedSignal {
  label: string;
  reference: SignalReference;
}

interface PickerProps {
  project: string;
  isPicked: (reference: SignalReference) => boolean;
  onToggle: (signal: PickedSignal) => void;
}

interface CandidatesProps<Item> extends PickerProps {
  query: (view: { cursor: string | null; limit: number }) => ApiQuery<Page<Item>>;
  describe: (item: Item) => PickedSignal & { time: string };
}

function Candidates<Item>({ query, describe, isPicked, onToggle }: CandidatesProps<Item>): ReactNode {
  const at = (cursor: string | null): ApiQuery<Page<Item>> => query({ cursor, limit: 20 });
  const { data, error, hasNextPage, fetchNextPage, isFetchingNextPage } = useInfiniteQuery({
    queryKey: ["picker", ...at(null).queryKey],
    queryFn: ({ pageParam, signal }) => at(pageParam).queryFn({ signal }),
    initialPageParam: null as string | null,
    getNextPageParam: ({ nextCursor }) => nextCursor,
  });
  if (!data) return error ? <QueryError error={error} /> : <Skeleton lines={5} />;
  const candidates = data.pages.flatMap(({ items }) => items.map(describe));
  if (candidates.length === 0) return <p className="py-8 text-center text-muted">None is stored yet.</p>;
  return (
    <div className="max-h-[50vh] overflow-y-auto rounded-lg border">
      <ul aria-label="Stored signals" className="divide-y">
        {candidates.map(({ time, ...signal }) => {
          const picked = isPicked(signal.reference);
          const Icon = picked ? Check : Plus;
          return (
            <li key={JSON.stringify(signal.reference)}>
              <button
                type="button"
                aria-pressed={picked}
                onClick={() => onToggle(signal)}
                className="flex w-full items-center gap-3 px-3 py-2 text-left -outline-offset-2 hover:bg-sunken aria-pressed:bg-accent-soft"
              >
                <Icon aria-hidden className="size-4 shrink-0 text-accent" />
                <span className="min-w-0">
                  <span className="block truncate font-medium">{signal.label}</span>
                  <span className="block text-xs text-muted">
                    <Time value={time} />
                  </span>
                </span>
              </button>
            </li>
          );
        })}
      </ul>
      {hasNextPage && (
        <Button
          variant="quiet"
          className="w-full rounded-none border-t"
          isBusy={isFetchingNextPage}
          onClick={() => fetchNextPage()}
        >
          Show older
        </Button>
      )}
    </div>
  );
}

function Observations(props: PickerProps): ReactNode {
  const [stream, setStream] = useState<string | null>(null);
  const { queryKey, queryFn } = streamsQuery(props.project, { limit: 500 });
  const streams = useQuery({ queryKey, queryFn }).data?.items ?? [];
  return (
    <>
      <FilterSelect
        label="Stream"
        all="All streams"
        choices={streams.map(({ streamId }) => [streamId, streamId])}
        value={stream}
        onChange={setStream}
      />
      <Candidates
        {...props}
        query={(view) => observationsQuery(props.project, { ...view, stream })}
        describe={({ source, id, data }) => ({
          reference: { kind: "observation", source, id },
          label: `${formatValue(data.value)} ${unitLabel(data.unit)} · ${data.stream_id}`,
          time: data.timestamp,
        })}
      />
    </>
  );
}

function OperationalSignals(props: PickerProps): ReactNode {
  return (
    <Candidates
      {...props}
      query={(view) => operationalSignalsQuery(props.project, view)}
      describe={({ id, severity, summary, observed_at }) => ({
        reference: { kind: "operational", id },
        label: `${asWords(severity)} · ${summary}`,
        time: observed_at,
      })}
    />
  );
}

function ContextCollections(props: PickerProps): ReactNode {
  return (
    <Candidates
      {...props}
      query={(view) => contextCollectionsQuery(props.project, view)}
      describe={({ id, title, size, receivedAt }) => ({
        reference: { kind: "context", id },
        label: `${countOf(size, "signal")} · ${title}`,
        time: receivedAt,
      })}
    />
  );
}

const KINDS = [
  { title: "Observations", List: Observations },
  { title: "Tickets and alerts", List: OperationalSignals },
  { title: "Context", List: ContextCollections },
] as const;

export function SignalPicker(props: PickerProps): ReactNode {
  const [kind, setKind] = useState<(typeof KINDS)[number]>(KINDS[0]);
  return (
    <div className="space-y-3">
      <div className="flex flex-wrap gap-2">
        {KINDS.map((one) => (
          <Button
            key={one.title}
            size="small"
            variant={one === kind ? "primary" : "secondary"}
            aria-pressed={one === kind}
            onClick={() => setKind(one)}
          >
            {one.title}
          </Button>
        ))}
      </div>
      <kind.List {...props} />
    </div>
  );
}
