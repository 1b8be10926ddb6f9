"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { ThemeProvider } from "next-themes";
import { NuqsAdapter } from "nuqs/adapters/next/app";
import { useState, type ReactNode } from "react";
import { RequestError } from "@/components/data/request";

function isWorthRetrying(failures: number, error: Error): boolean {
  const isRefusal = error instanceof RequestError && error.status >= 400 && error.status < 500;
  return !isRefusal && failures < 1;
}

export function Providers({ nonce, children }: { nonce: string; children: ReactNode }): ReactNode {
  // In state, so that on the server no two requests share a cache.
  const [client] = useState(
    () =>
      new QueryClient({
        defaultOptions: { queries: { staleTime: 5000, retry: isWorthRetrying, networkMode: "always" } },
      }),
  );
  return (
    <ThemeProvider nonce={nonce} attribute="class" enableColorScheme={false} disableTransitionOnChange>
      <NuqsAdapter>
        <QueryClientProvider client={client}>{children}</QueryClientProvider>
      </NuqsAdapter>
    </ThemeProvider>
  );
}
