import type { Bundle } from "@/lib/formats/cer/bundle";
import { summariseRun, type RunSummary } from "@/lib/formats/cer/run";
import { certifyDecision, type Decision } from "./records";

type RunMember = "runId" | "stepIndex" | "prevStepHash";

export interface Run {
  readonly runId: string;
  /** The steps so far, in order. */
  readonly records: readonly Bundle[];
  /** Seals the next step, which names the hash of the one before it. */
  step(decision: Omit<Decision, RunMember>): Bundle;
  /** Keep it apart from the records: only a summary can show that the last steps were cut off. */
  summary(): RunSummary;
}

/** `shared` holds what every step has in common, unless the step says otherwise. */
export function createRun({
  runId = crypto.randomUUID(),
  ...shared
}: Pick<Decision, "runId" | "workflowId" | "conversationId" | "appId"> = {}): Run {
  const records: Bundle[] = [];
  return {
    runId,
    get records() {
      return [...records];
    },
    step(decision) {
      const link = { runId, stepIndex: records.length, prevStepHash: records.at(-1)?.certificateHash };
      const record = certifyDecision({ ...shared, ...decision, ...link });
      records.push(record);
      return record;
    },
    summary: () => ({ ...summariseRun(records), runId }),
  };
}
