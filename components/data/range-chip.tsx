"use client";

import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { FilterChip } from "@/components/signals/filters";
import { Time } from "@/components/ui/time";
import { rangedListView } from "./views";

/** Shows the time range that a link has put on a list, and takes it off. */
export function RangeChip(): ReactNode {
  const [{ from, to }, setView] = useQueryStates(rangedListView);
  return (
    (from ?? to) && (
      <div className="flex max-w-full items-center">
        <FilterChip onRemove={() => setView(null)}>
          {from && (
            <>
              From <Time value={from} />
            </>
          )}{" "}
          {to && (
            <>
              up to <Time value={to} />
            </>
          )}
        </FilterChip>
      </div>
    )
  );
}
