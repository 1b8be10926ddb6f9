// Sealing in the caller's own process. Nothing here touches the network.
import { z } from "zod";
import type { Bundle, Snapshot } from "@/lib/formats/cer/bundle";
import { NO_LANGCHAIN_PROMPT, sealLangChainRun, type LangChainRun } from "@/lib/formats/cer/langchain";
import { verifyCer } from "@/lib/formats/cer/plain-check";
import { redactSnapshot } from "@/lib/formats/cer/redact";
import { sealCer as seal, type SealOptions } from "@/lib/formats/cer/seal";
import { createReportedSnapshot } from "@/lib/formats/cer/unreported";
import { completeSignal } from "@/lib/formats/context-signal";
import { OpaqueObject, type JsonObject } from "@/lib/formats/json";
import { parseWith } from "@/lib/formats/problems";
import { InstantText } from "@/lib/formats/time";
import { CertifyInput } from "@/lib/records/schemas";
import { InputError, orThrow } from "./errors";
import type { SignalInput } from "./signals";
import { toJson } from "./to-json";
import { activeIds } from "./tracing/active";

const Execution = CertifyInput.omit({ storedSignals: true, signals: true, metadata: true }).extend({
  extra: OpaqueObject.optional(),
});

const Decision = Execution.extend({
  signals: CertifyInput.shape.signals,
  metadata: CertifyInput.shape.metadata,
  createdAt: InstantText.optional(),
  redact: z.array(z.string()).optional(),
});

export interface Execution {
  model: string;
  /** Text, or any JSON value but null. */
  input: unknown;
  output: unknown;
  provider?: string;
  modelVersion?: string | null;
  prompt?: string;
  parameters?: Partial<Record<"temperature" | "maxTokens" | "topP" | "seed", number | null>>;
  /** Names one execution for ever. By default a new UUID. */
  executionId?: string;
  /** When the model ran. By default now. */
  timestamp?: string | Date;
  appId?: string | null;
  sdkVersion?: string;
  protocolVersion?: "1.2.0" | "1.3.0";
  runId?: string;
  stepId?: string;
  stepIndex?: number;
  prevStepHash?: string | null;
  workflowId?: string;
  conversationId?: string;
  toolCalls?: unknown[];
  /** With `spanId`, by default those of the active OpenTelemetry span. */
  traceId?: string;
  spanId?: string;
  /** Further members to hash, kept as the snapshot's `extra`. */
  extra?: JsonObject;
}

export interface Decision extends Execution {
  /** Sealed into the hash, in this order. */
  signals?: SignalInput[];
  /** Kept as `meta`, outside the hash. */
  metadata?: JsonObject;
  createdAt?: string | Date;
  /** Paths in the snapshot, such as `input.messages.*.content`, to replace before it is sealed. */
  redact?: string[];
}

function toSnapshot(execution: z.output<typeof Execution>, now: string): Snapshot {
  const { executionId = crypto.randomUUID(), timestamp = now, ...rest } = execution;
  const { provider, model, modelVersion, prompt, input, output, parameters, ...others } = rest;
  const { appId, sdkVersion, protocolVersion, ...further } = others;
  return createReportedSnapshot(
    { ...rest, executionId, timestamp },
    { ...(further.traceId === undefined && activeIds()), ...further },
  );
}

/** A provider, prompt, temperature or token limit that is left out gets a neutral value, listed in `unreported`. */
export function createSnapshot(execution: Execution): Snapshot {
  return toSnapshot(orThrow(parseWith(Execution, toJson(execution))), new Date().toISOString());
}

/** Refuses to make a record that would then fail verification. */
export function sealCer(snapshot: Snapshot, options: SealOptions = {}): Bundle {
  const bundle = seal(toJson(snapshot) as Snapshot, toJson(options) as SealOptions);
  const { errors } = verifyCer(bundle);
  if (errors.length > 0) throw new InputError(errors.map((reason) => ({ field: "", reason })));
  return bundle;
}

/** `createSnapshot` and `sealCer` in one call. */
export function certifyDecision(decision: Decision): Bundle {
  const given = orThrow(parseWith(Decision, toJson(decision)));
  const { signals = [], metadata, redact = [], createdAt = new Date().toISOString(), ...execution } = given;
  const snapshot = toSnapshot(execution, createdAt);
  return seal(redact.length > 0 ? redactSnapshot(snapshot, redact) : snapshot, {
    createdAt,
    signals: signals.map((signal, step) => completeSignal(signal, { step, timestamp: createdAt })),
    meta: metadata,
  });
}

/** Maps a run as the format's own SDK does, but lists what the run did not report. */
export function certifyLangChainRun(given: LangChainRun): Bundle {
  const run = toJson(given) as LangChainRun;
  const { model, input, output } = CertifyInput.shape;
  orThrow(parseWith(z.object({ model, input, output }), run));
  const { snapshot, createdAt, meta } = sealLangChainRun(run);
  const { type, executionSurface, inputHash, outputHash, ...mapped } = snapshot;
  return certifyDecision({
    ...(mapped as unknown as Execution),
    prompt: snapshot.prompt === NO_LANGCHAIN_PROMPT ? undefined : snapshot.prompt,
    parameters: run.parameters,
    signals: run.signals as SignalInput[] | undefined,
    createdAt,
    metadata: meta,
  });
}
