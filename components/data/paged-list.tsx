"use client";

import { clsx } from "clsx";
import { ChevronRight, ChevronsLeft } from "lucide-react";
import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Skeleton } from "@/components/ui/skeleton";
import type { Page } from "@/lib/core/paging";
import type { ApiQuery } from "./api-query";
import { QueryError } from "./query-error";
import { useLiveQuery, type Freshness } from "./use-live-query";
import { listView } from "./views";

interface PagedListProps<Item> extends Freshness {
  query: (view: { cursor: string | null }) => ApiQuery<Page<Item>>;
  empty: ReactNode;
  children: (items: Item[]) => ReactNode;
}

/** Any list, with its cursor in the URL and its loading, empty and error states. */
export function PagedList<Item>({ query, empty, isPolled, children }: PagedListProps<Item>): ReactNode {
  const [view, setView] = useQueryStates(listView, { history: "push", scroll: true });
  const { data: page, error, isPlaceholderData } = useLiveQuery(query(view), { isPolled });
  return (
    <>
      <QueryError error={error} />
      <Card className={clsx("transition-opacity", isPlaceholderData && "opacity-60")}>
        {!page ? <Skeleton lines={6} /> : page.items.length > 0 ? children(page.items) : empty}
      </Card>
      {(view.cursor ?? page?.nextCursor) && (
        <nav aria-label="Pages" className="mt-4 flex justify-end gap-2">
          <Button icon={ChevronsLeft} disabled={!view.cursor} onClick={() => setView({ cursor: null })}>
            First page
          </Button>
          <Button
            icon={ChevronRight}
            disabled={!page?.nextCursor}
            onClick={() => setView({ cursor: page?.nextCursor })}
          >
            Next page
          </Button>
        </nav>
      )}
    </>
  );
}
