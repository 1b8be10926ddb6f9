"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { countOf } from "@/components/format";
import type { SignalStatus } from "@/lib/formats/signal-spec/signal";
import { ActionButton } from "./action-button";
import type { TriageActions } from "./actions";
import { GroupDialog } from "./group-dialog";

/** A signal becomes `mapped` by being grouped. */
const STATUS_VERBS: [SignalStatus, string][] = [
  ["processing", "Start"],
  ["ignored", "Ignore"],
  ["archived", "Archive"],
  ["new", "Mark as new"],
];

interface SignalActionsProps {
  project: string;
  ids: string[];
  actions: TriageActions;
  isGrouped: boolean;
  /** The status that all of them have, which is not offered. */
  current?: SignalStatus;
  /** By default the page is loaded again. */
  onDone?: (message: string) => void;
}

export function SignalActions({
  project,
  ids,
  actions,
  isGrouped,
  current,
  onDone,
}: SignalActionsProps): ReactNode {
  const router = useRouter();
  const finish = onDone ?? (() => router.refresh());
  return (
    <>
      <GroupDialog project={project} ids={ids} actions={actions} onDone={finish} />
      {isGrouped && (
        <ActionButton
          action={() => actions.group({ ids, rootCauseId: null })}
          onSuccess={({ changed }) => finish(`${countOf(changed, "signal")} ungrouped.`)}
        >
          Ungroup
        </ActionButton>
      )}
      {STATUS_VERBS.filter(([status]) => status !== current).map(([status, verb]) => (
        <ActionButton
          key={status}
          action={() => actions.setStatus({ ids, status })}
          onSuccess={({ changed }) => finish(`${countOf(changed, "signal")} marked as ${status}.`)}
        >
          {verb}
        </ActionButton>
      ))}
    </>
  );
}
