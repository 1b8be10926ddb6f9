// A run is a chain of records: each names the certificate hash of the step before it.
import type { JsonObject } from "../json";
import { snapshotOf } from "./bundle";
import { verifyCer } from "./plain-check";

export interface RunLink {
  certificateHash: string;
  stepIndex: number | null;
  prevStepHash: string | null;
}

export function linkOf(bundle: JsonObject): RunLink {
  const { stepIndex, prevStepHash } = snapshotOf(bundle);
  return {
    certificateHash: String(bundle.certificateHash),
    stepIndex: typeof stepIndex === "number" ? stepIndex : null,
    prevStepHash: typeof prevStepHash === "string" ? prevStepHash : null,
  };
}

/** Whether the record claims a place in a chain, and does not merely share a run's id. */
export function isChained({ stepIndex, prevStepHash }: RunLink): boolean {
  return stepIndex !== null || prevStepHash !== null;
}

/** Why `step` does not follow `previous`, if it does not. */
export function breakBefore(step: RunLink, previous: RunLink | undefined): string | undefined {
  const expected = previous ? (previous.stepIndex ?? NaN) + 1 : 0;
  if (step.stepIndex !== null && step.stepIndex > expected) {
    return step.stepIndex === expected + 1
      ? `Step ${expected} is missing.`
      : `Steps ${expected} to ${step.stepIndex - 1} are missing.`;
  }
  if (step.stepIndex !== null && step.stepIndex < expected)
    return `Step ${step.stepIndex} is repeated or out of order.`;
  if (step.prevStepHash === (previous?.certificateHash ?? null)) return undefined;
  if (!previous) return "The step that this one follows is missing.";
  return step.prevStepHash
    ? "This step follows another record than the one before it."
    : "This step does not name the one before it.";
}

export interface RunSummary {
  runId: unknown;
  stepCount: number;
  steps: RunLink[];
  finalStepHash: string | null;
}

export function summariseRun(bundles: readonly JsonObject[]): RunSummary {
  const steps = bundles.map(linkOf);
  const runId = snapshotOf(bundles[0] ?? {}).runId ?? null;
  return { runId, stepCount: steps.length, steps, finalStepHash: steps.at(-1)?.certificateHash ?? null };
}

/** Links cannot show that a run's last steps were cut off; only a summary kept elsewhere can. */
export function verifyRun(
  bundles: readonly JsonObject[],
  expected?: RunSummary,
): { ok: boolean; errors: string[] } {
  const { runId, steps, stepCount, finalStepHash } = summariseRun(bundles);
  const errors = bundles.flatMap((bundle, position) => {
    const isForeign = (snapshotOf(bundle).runId ?? null) !== runId;
    const faults = [
      ...verifyCer(bundle).errors,
      isForeign && "It belongs to another run.",
      breakBefore(linkOf(bundle), steps[position - 1]),
    ];
    return faults.flatMap((fault) => (fault ? [`Record ${position}: ${fault}`] : []));
  });
  if (
    expected &&
    (expected.runId !== runId || expected.stepCount !== stepCount || expected.finalStepHash !== finalStepHash)
  ) {
    errors.push("The run does not end where its summary says.");
  }
  return { ok: errors.length === 0, errors };
}
