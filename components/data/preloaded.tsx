import { dehydrate, HydrationBoundary, QueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { ApiQuery } from "./api-query";

interface PreloadedProps<Data> {
  query: ApiQuery<Data>;
  data: NoInfer<Data>;
  children: ReactNode;
}

/** Puts what the server has read into the browser's cache, so that the first render needs no request. */
export function Preloaded<Data>({ query, data, children }: PreloadedProps<Data>): ReactNode {
  const client = new QueryClient();
  client.setQueryData(query.queryKey, data);
  return <HydrationBoundary state={dehydrate(client)}>{children}</HydrationBoundary>;
}
