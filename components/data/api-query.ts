// A read that the browser makes. A page preloads the very query that its component then uses.
import type { Page } from "@/lib/core/paging";
import { givenParams, requestJson, type Params } from "./request";

export interface ApiQuery<Data> {
  /** As the API gets them, and so as the operation takes them. */
  params: Record<string, string>;
  queryKey: readonly unknown[];
  queryFn: (context: { signal: AbortSignal }) => Promise<Data>;
}

export function apiQuery<Data>(path: string, given: Params): ApiQuery<Data> {
  const params = givenParams(given);
  return { params, queryKey: [path, params], queryFn: ({ signal }) => requestJson(path, params, { signal }) };
}

export function listQuery<Item>(
  path: string,
  fixed: Params = {},
): (project: string, view: Params) => ApiQuery<Page<Item>> {
  return (project, view) => apiQuery(path, { project, ...fixed, ...view });
}
