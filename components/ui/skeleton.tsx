import type { ReactNode } from "react";

export function Skeleton({ lines }: { lines: number }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="animate-pulse space-y-3 p-4">
      {Array.from({ length: lines }, (_, line) => (
        <div key={line} className="h-4 rounded bg-sunken last:w-2/3" />
      ))}
    </div>
  );
}
