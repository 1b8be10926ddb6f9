import type { ReactNode } from "react";

export function Swatch({ colour }: { colour: string }): ReactNode {
  return (
    <span aria-hidden className="inline-block size-2.5 shrink-0 rounded-xs" style={{ background: colour }} />
  );
}

export function Legend({ entries }: { entries: { label: string; mark: ReactNode }[] }): ReactNode {
  return (
    <ul aria-label="Legend" className="mt-2 flex flex-wrap gap-x-4 gap-y-1 pl-3 text-xs text-muted">
      {entries.map(({ label, mark }) => (
        <li key={label} className="flex min-w-0 items-center gap-1.5 wrap-anywhere">
          {mark}
          {label}
        </li>
      ))}
    </ul>
  );
}
