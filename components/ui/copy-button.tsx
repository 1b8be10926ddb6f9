"use client";

import { Check, Copy, X } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { Button } from "./button";

const OUTCOMES = {
  idle: { icon: Copy, announcement: "" },
  copied: { icon: Check, announcement: "Copied" },
  failed: { icon: X, announcement: "The browser would not copy; select the text instead" },
};

async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // Browsers offer the clipboard API only over HTTPS and on localhost.
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill, { once: true });
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else works over plain HTTP.
  if (!document.execCommand("copy")) throw new Error("Copying was refused.");
}

export function CopyButton({ text, label }: { text: string; label: string }): ReactNode {
  const [outcome, setOutcome] = useState<keyof typeof OUTCOMES>("idle");
  useEffect(() => {
    if (outcome === "idle") return;
    const timer = setTimeout(() => setOutcome("idle"), 2000);
    return () => clearTimeout(timer);
  }, [outcome]);

  return (
    <span className="relative inline-flex print:hidden">
      <Button
        variant="quiet"
        size="small"
        icon={OUTCOMES[outcome].icon}
        aria-label={`Copy ${label}`}
        onClick={() =>
          copy(text).then(
            () => setOutcome("copied"),
            () => setOutcome("failed"),
          )
        }
      />
      <span aria-live="polite" className="sr-only">
        {OUTCOMES[outcome].announcement}
      </span>
    </span>
  );
}
