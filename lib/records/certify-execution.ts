import { randomUUID } from "node:crypto";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField, isAppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { pick, type Bundle } from "@/lib/formats/cer/bundle";
import { CanonicalizationError } from "@/lib/formats/cer/canonical";
import { sealCer } from "@/lib/formats/cer/seal";
import { createReportedSnapshot } from "@/lib/formats/cer/unreported";
import { completeSignal } from "@/lib/formats/context-signal";
import { digestKey } from "@/lib/formats/hash";
import { attestRecord, type AttestedRecord } from "./attest-record";
import { CertifyForm, CertifyInput } from "./schemas";
import { findByExecution } from "./store-record";
import { copyStoredSignals } from "./stored-context";

const FURTHER_MEMBERS = [
  "runId",
  "stepId",
  "stepIndex",
  "prevStepHash",
  "workflowId",
  "conversationId",
  "toolCalls",
  "traceId",
  "spanId",
];

function seal(execution: CertifyInput & { executionId: string }, now: string): Bundle {
  try {
    const snapshot = createReportedSnapshot(
      { ...execution, timestamp: execution.timestamp ?? now },
      pick(execution, FURTHER_MEMBERS),
    );
    const signals = execution.signals?.map((signal, step) =>
      completeSignal(signal, { step, timestamp: now }),
    );
    return sealCer(snapshot, { createdAt: now, signals, meta: execution.metadata });
  } catch (error) {
    if (!(error instanceof CanonicalizationError)) throw error;
    throw invalidField("", `The execution cannot be sealed: ${error.message}.`);
  }
}

async function readExecution(
  context: ProjectContext,
  input: unknown,
): Promise<CertifyInput & { executionId: string }> {
  const {
    executionId = randomUUID(),
    storedSignals = [],
    signals = [],
    ...rest
  } = parseInput(CertifyInput, input);
  return {
    ...rest,
    executionId,
    signals: [...(await copyStoredSignals(context, storedSignals)), ...signals],
  };
}

/** Seals an execution with its context signals, and stores nothing. */
export async function sealExecution(context: ProjectContext, input: unknown): Promise<Bundle> {
  authorise(context, "write");
  return seal(await readExecution(context, input), new Date().toISOString());
}

/** Seals an execution with its context signals, signs it, stores it and logs it. */
export async function certifyExecution(context: ProjectContext, input: unknown): Promise<AttestedRecord> {
  authorise(context, "write");
  const execution = await readExecution(context, input);
  const attestAsOf = (now: string): Promise<AttestedRecord> =>
    attestRecord(context, JSON.stringify(seal(execution, now)));
  try {
    return await attestAsOf(new Date().toISOString());
  } catch (error) {
    const isKnown = isAppError(error) && error.code === "EXECUTION_MUTATION_DETECTED";
    const first = isKnown ? await findByExecution(context, digestKey(execution.executionId)) : undefined;
    if (!first) throw error;
    // A retry differs from the first attempt only in the time that this server filled in.
    return attestAsOf((JSON.parse(first.bundleText) as Bundle).createdAt);
  }
}

export async function certifyFromForm(
  context: ProjectContext,
  input: unknown,
): Promise<{ certificateHash: string }> {
  authorise(context, "write");
  const { bundle } = await certifyExecution(context, parseInput(CertifyForm, input));
  return { certificateHash: bundle.certificateHash };
}
