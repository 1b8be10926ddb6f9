import { useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { useThrottled } from "@/components/data/use-throttled";
import { useTraceEvents } from "@/components/data/use-trace-events";
import { TRACES_PATH } from "./queries";

const MOST_COUNTED = 1000;

export interface LiveList {
  isConnected: boolean;
  /** Given while paused: the traces that have changed since. */
  held: ReadonlySet<string> | undefined;
  isPolled: boolean;
  togglePause(): void;
}

/** An event only says that something changed; the server, which knows the filters, says what to list. */
export function useLiveList(project: string): LiveList {
  const client = useQueryClient();
  const [held, setHeld] = useState<ReadonlySet<string>>();
  // A request in flight may have been answered before the change, but cancelling it could starve a slow query.
  const refresh = useThrottled(() => {
    const lists = { queryKey: [TRACES_PATH] };
    const wasFetching = client.isFetching(lists) > 0;
    const reload = (): Promise<void> => client.invalidateQueries(lists, { cancelRefetch: false });
    void reload().then(() => (wasFetching ? reload() : undefined));
  }, 1000);
  const isConnected = useTraceEvents(project, (event) => {
    if (!held) return refresh();
    if (event.type !== "trace:update") return;
    setHeld((before) =>
      before && before.size < MOST_COUNTED ? new Set(before).add(event.trace.traceId) : before,
    );
  });
  return {
    isConnected,
    held,
    isPolled: !isConnected && !held,
    togglePause() {
      if (held) refresh();
      setHeld(held ? undefined : new Set());
    },
  };
}
