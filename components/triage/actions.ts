import { useQueryClient } from "@tanstack/react-query";
import type { Action } from "@/components/forms/action-result";
import type { RootCause } from "@/lib/formats/signal-spec/documents";
import type { Changed } from "@/lib/triage/schemas";

/** A page hands these over only to someone who may use them. */
export interface TriageActions {
  setStatus: Action<Changed>;
  group: Action<Changed>;
  createRootCause: Action<RootCause>;
  advanceRootCause: Action<unknown>;
  createRemediation: Action<unknown>;
  advanceRemediation: Action<unknown>;
}

/** One change can show in the inbox, its chart and a root cause at once. */
export function useRefreshAll(): () => void {
  const client = useQueryClient();
  return () => void client.invalidateQueries();
}
