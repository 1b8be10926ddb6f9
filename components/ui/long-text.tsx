"use client";

import { useState, type ReactNode } from "react";
import { formatCount } from "@/components/format";

/** Text of any size, cut short with a visible mark until it is asked for. */
export function LongText({ text, length = 4000 }: { text: string; length?: number }): ReactNode {
  const [isWhole, setWhole] = useState(false);
  if (isWhole || text.length <= length * 1.2) return text;
  return (
    <>
      {text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…{" "}
      <button type="button" className="text-link font-sans not-italic" onClick={() => setWhole(true)}>
        Show all {formatCount(text.length)} characters
      </button>
    </>
  );
}
