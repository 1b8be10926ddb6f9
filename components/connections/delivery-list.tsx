"use client";

import { Inbox } from "lucide-react";
import type { ReactNode } from "react";
import { PagedList } from "@/components/data/paged-list";
import { StatusBadge } from "@/components/signals/badges";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState } from "@/components/ui/empty-state";
import { Time } from "@/components/ui/time";
import { formatBytes } from "@/lib/formats/text";
import { deliveriesQuery } from "./queries";

export function DeliveryList({ project, id }: { project: string; id: string }): ReactNode {
  return (
    <PagedList
      query={() => deliveriesQuery(project, id)}
      empty={
        <EmptyState icon={Inbox} title="Nothing has been delivered yet">
          Send a test from the other side, and it will show here.
        </EmptyState>
      }
    >
      {(deliveries) => (
        <ul aria-label="Deliveries" className="divide-y">
          {deliveries.map(({ id, outcome, detail, receivedAt, bytes, excerpt }) => (
            <li key={id} className="px-4 py-3">
              <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
                <StatusBadge status={outcome} />
                <span className="min-w-0 flex-1 basis-56 wrap-anywhere">{detail}</span>
                <span className="text-muted">
                  <Time value={receivedAt} />
                </span>
              </div>
              {excerpt && (
                <details className="mt-1">
                  <summary className="text-xs text-muted">Body, {formatBytes(bytes)}</summary>
                  <div className="mt-2">
                    <CodeBlock label="body" code={excerpt} />
                  </div>
                </details>
              )}
            </li>
          ))}
        </ul>
      )}
    </PagedList>
  );
}
