import type { ReactNode } from "react";

export type Fact = [label: ReactNode, value: ReactNode];

/** Labelled values. One without a value is left out. */
export function Facts({ facts }: { facts: Fact[] }): ReactNode {
  return (
    <dl className="grid grid-cols-[7rem_minmax(0,1fr)] gap-x-3 gap-y-2">
      {facts
        .filter(([, value]) => value !== null && value !== undefined && value !== false)
        .map(([label, value], position) => (
          <div key={position} className="contents">
            <dt className="text-muted wrap-anywhere">{label}</dt>
            <dd className="wrap-anywhere">{value}</dd>
          </div>
        ))}
    </dl>
  );
}
