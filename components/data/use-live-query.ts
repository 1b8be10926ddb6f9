import { keepPreviousData, useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { ApiQuery } from "./api-query";

const REFRESH_MS = 5000;

/** Refreshes while the tab is visible, and keeps the last answer on screen while a new view loads. */
export function useLiveQuery<Data extends object>({
  queryKey,
  queryFn,
}: ApiQuery<Data>): UseQueryResult<Data> {
  return useQuery({ queryKey, queryFn, refetchInterval: REFRESH_MS, placeholderData: keepPreviousData });
}
