"use client";

import type { ReactNode } from "react";
import { useHydrated } from "./use-hydrated";

const STYLE = { dateStyle: "medium", timeStyle: "medium", hourCycle: "h23" } as const;
const local = new Intl.DateTimeFormat("en-US", STYLE);

export function formatLocalTime(time: number): string {
  return local.format(time);
}

/** The reader's zone, which only their browser knows. */
export function useZoneName(): string {
  return useHydrated() ? local.resolvedOptions().timeZone : "your zone";
}

/** In the reader's zone. The server cannot know that zone, so its render is in UTC. */
export function Time({ value }: { value: string }): ReactNode {
  const isHydrated = useHydrated();
  const time = /^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:\d\d)$/i.test(value) ? Date.parse(value) : NaN;
  if (Number.isNaN(time)) return value;
  return (
    <time dateTime={value} title={value} className="whitespace-nowrap tabular-nums">
      {isHydrated
        ? formatLocalTime(time)
        : `${new Date(time).toISOString().slice(0, 19).replace("T", " ")} UTC`}
    </time>
  );
}
