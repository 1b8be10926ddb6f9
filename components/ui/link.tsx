"use client";

import type { Route } from "next";
import NextLink, { useLinkStatus } from "next/link";
import type { ComponentProps, ReactNode } from "react";

function LoadingBar(): ReactNode {
  const { pending } = useLinkStatus();
  return pending && <span aria-hidden className="fixed top-0 left-0 z-50 h-0.5 animate-progress bg-solid" />;
}

export type LinkProps = Omit<ComponentProps<"a">, "href"> & { href: Route };

/** Shows a bar while its page loads. A `loading.tsx` would stream, and turn every 404 into a 200. */
export function Link({ children, ...props }: LinkProps): ReactNode {
  return (
    <NextLink prefetch={false} {...props}>
      {children}
      <LoadingBar />
    </NextLink>
  );
}
