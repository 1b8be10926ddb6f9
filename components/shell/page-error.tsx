"use client";

import { useQuery } from "@tanstack/react-query";
import { DatabaseZap, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

/** Next withholds a server error's message from the browser, so the health check is asked for the cause. */
export function PageError({ retry }: { retry: () => void }): ReactNode {
  const { data: status } = useQuery({
    queryKey: ["/healthz"],
    queryFn: async () => (await fetch("/healthz")).status,
    gcTime: 0,
  });
  const action = <Button onClick={() => retry()}>Try again</Button>;
  return status === 503 ? (
    <EmptyState icon={DatabaseZap} title="The database is unavailable" isPage action={action}>
      The server is running but cannot reach its database. This page will work again once it can.
    </EmptyState>
  ) : (
    <EmptyState icon={TriangleAlert} title="This page could not be shown" isPage action={action}>
      Something went wrong. If it happens again, the server’s log has the details.
    </EmptyState>
  );
}
