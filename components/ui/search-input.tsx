"use client";

import { clsx } from "clsx";
import { Search } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { CONTROL } from "@/components/forms/field";

export function SearchInput({ className, ...input }: ComponentProps<"input">): ReactNode {
  return (
    <div className={clsx("relative", className)}>
      <Search
        aria-hidden
        className="pointer-events-none absolute top-1/2 left-2.5 size-4 -translate-y-1/2 text-muted"
      />
      <input
        type="search"
        autoComplete="off"
        spellCheck={false}
        {...input}
        className={clsx(CONTROL, "h-full pl-8")}
      />
    </div>
  );
}
