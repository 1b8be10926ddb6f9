"use client";

import type { ReactNode } from "react";
import { PageError } from "@/components/shell/page-error";
import { PublicShell } from "@/components/shell/public-shell";

export default function ErrorPage({ retry }: { retry: () => void }): ReactNode {
  return (
    <PublicShell>
      <PageError retry={retry} />
    </PublicShell>
  );
}
