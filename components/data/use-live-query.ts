import { keepPreviousData, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useEffect } from "react";
import type { ApiQuery } from "./api-query";
import { RequestError } from "./request";

const REFRESH_MS = 5000;

export interface Freshness {
  /** Off while events, or the user, say when to refresh. */
  isPolled?: boolean | undefined;
}

/** Refreshes while the tab is visible, and keeps the last answer on screen while a new view loads. */
export function useLiveQuery<Data extends object>(
  { queryKey, queryFn }: ApiQuery<Data>,
  { isPolled = true }: Freshness = {},
): UseQueryResult<Data> {
  const router = useRouter();
  const query = useQuery({
    queryKey,
    queryFn,
    refetchInterval: isPolled && REFRESH_MS,
    refetchOnWindowFocus: isPolled,
    refetchOnReconnect: isPolled,
    placeholderData: keepPreviousData,
  });
  // What may no longer be seen must not stay on screen; the server says what the page is now.
  const isWithdrawn = query.error instanceof RequestError && [403, 404].includes(query.error.status);
  useEffect(() => {
    if (isWithdrawn) router.refresh();
  }, [isWithdrawn, router]);
  return query;
}
