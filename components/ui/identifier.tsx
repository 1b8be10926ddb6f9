import type { ReactNode } from "react";
import { CopyButton } from "./copy-button";

/** A hash or id, whole, and ready to copy. */
export function Identifier({ value, label }: { value: string; label: string }): ReactNode {
  return (
    <span className="inline-flex max-w-full items-start gap-1">
      <code className="min-w-0 text-xs/5 break-all">{value}</code>
      <span className="-my-1 flex">
        <CopyButton text={value} label={label} />
      </span>
    </span>
  );
}
