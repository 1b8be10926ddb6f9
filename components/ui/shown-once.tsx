"use client";

import type { ReactNode } from "react";
import { CodeBlock } from "./code-block";
import { Notice } from "./notice";

const takeFocus = (element: HTMLElement | null): void => element?.focus();

/** A new secret. It replaces the form that made it, and takes the focus so that it is read out. */
export function ShownOnce({ label, secret }: { label: string; secret: string }): ReactNode {
  return (
    <div ref={takeFocus} tabIndex={-1} role="status" className="space-y-3 outline-none">
      <Notice tone="good" title={`Copy the ${label} now`}>
        Only its hash is stored, so it cannot be shown again.
      </Notice>
      <CodeBlock label={label} code={secret} />
    </div>
  );
}
