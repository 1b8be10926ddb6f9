import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";

export function QueryError({ error }: { error: Error | null }): ReactNode {
  return (
    error && (
      <div role="alert" className="mb-4">
        <Notice tone="bad" title="This could not be brought up to date">
          {error.message}
        </Notice>
      </div>
    )
  );
}
