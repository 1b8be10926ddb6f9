import type { ReactNode } from "react";
import { NotFound } from "@/components/shell/not-found";
import { PublicShell } from "@/components/shell/public-shell";

export default function NotFoundPage(): ReactNode {
  return (
    <PublicShell>
      <NotFound />
    </PublicShell>
  );
}
