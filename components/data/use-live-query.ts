import { keepPreviousData, useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { ApiQuery } from "./api-query";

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
  return useQuery({
    queryKey,
    queryFn,
    refetchInterval: isPolled && REFRESH_MS,
    refetchOnWindowFocus: isPolled,
    refetchOnReconnect: isPolled,
    placeholderData: keepPreviousData,
  });
}
