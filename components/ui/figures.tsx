import { clsx } from "clsx";
import type { ReactNode } from "react";
import { CARD } from "./card";

export interface Figure {
  label: string;
  value: ReactNode;
  /** A unit, or a word on the value. */
  suffix?: string;
  /** Shown on hover, when `value` is rounded. */
  exact?: number | null;
}

/** A strip of headline numbers. */
export function Figures({ figures }: { figures: Figure[] }): ReactNode {
  return (
    <dl className={clsx(CARD, "mb-5 flex flex-wrap overflow-hidden")}>
      {figures.map(({ label, value, suffix, exact }) => (
        <div key={label} className="-mt-px -ml-px grow basis-36 border-t border-l px-4 py-3">
          <dt className="text-xs text-muted">{label}</dt>
          <dd
            title={exact?.toString()}
            className="mt-0.5 text-lg font-semibold tracking-tight whitespace-nowrap tabular-nums"
          >
            {value}
            {suffix && <span className="text-sm font-normal tracking-normal text-muted"> {suffix}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}
