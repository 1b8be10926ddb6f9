import type { ReactNode } from "react";
import { CopyButton } from "./copy-button";

export function CodeBlock({ code, label }: { code: string; label: string }): ReactNode {
  return (
    <div
      role="group"
      aria-label={label}
      className="flex items-start gap-2 rounded-lg border bg-canvas p-1.5 pl-3 text-left text-ink"
    >
      <pre className="min-w-0 flex-1 py-1 text-xs/5 whitespace-pre-wrap wrap-anywhere">{code}</pre>
      <CopyButton text={code} label={label} />
    </div>
  );
}
