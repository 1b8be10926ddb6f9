import type { JsonObject } from "../json";
import {
  AI_BUNDLE_TYPE,
  BUNDLE_VERSION,
  profileOf,
  type Bundle,
  type ModelParameters,
  type Snapshot,
} from "./bundle";
import { contentHash, hashCanonical } from "./canonical";
import { standardProjection } from "./coverage";

const PRODUCER = "attestary/0.1.0";

export interface Execution {
  executionId: string;
  timestamp: string;
  provider: string;
  model: string;
  modelVersion?: string | null | undefined;
  prompt: string;
  input: unknown;
  parameters: Pick<ModelParameters, "temperature" | "maxTokens"> & Partial<ModelParameters>;
  output: unknown;
  protocolVersion?: string | undefined;
  sdkVersion?: string | undefined;
  appId?: string | null | undefined;
}

/** `extra` holds further members to hash, such as a run's ids. Those left undefined are not written. */
export function createSnapshot(execution: Execution, extra: JsonObject = {}): Snapshot {
  const { temperature, maxTokens, topP = null, seed = null } = execution.parameters;
  const protocolVersion = execution.protocolVersion ?? "1.2.0";
  const profile = profileOf({ snapshot: { protocolVersion } });
  return {
    type: "ai.execution.v1",
    protocolVersion,
    executionSurface: "ai",
    executionId: execution.executionId,
    timestamp: execution.timestamp,
    provider: execution.provider,
    model: execution.model,
    modelVersion: execution.modelVersion ?? null,
    prompt: execution.prompt,
    input: execution.input,
    inputHash: contentHash(execution.input, profile),
    parameters: { temperature, maxTokens, topP, seed },
    output: execution.output,
    outputHash: contentHash(execution.output, profile),
    sdkVersion: execution.sdkVersion ?? PRODUCER,
    appId: execution.appId ?? null,
    ...Object.fromEntries(Object.entries(extra).filter(([, value]) => value !== undefined)),
  };
}

export interface SealOptions {
  createdAt?: string | undefined;
  /** Hashed as given, in this order. */
  signals?: unknown[] | undefined;
  /** Kept beside the record, outside its hash. */
  meta?: JsonObject | undefined;
  /** Adds a note of what is hashed. It informs readers; no verifier obeys it. */
  declare?: boolean | undefined;
}

export function sealCer(
  snapshot: Snapshot,
  { createdAt, signals = [], meta, declare }: SealOptions = {},
): Bundle {
  const bundle: Bundle = {
    bundleType: AI_BUNDLE_TYPE,
    certificateHash: "",
    createdAt: createdAt ?? new Date().toISOString(),
    version: BUNDLE_VERSION,
    snapshot,
    ...(signals.length > 0 && { context: { signals } }),
    ...(meta && { meta }),
  };
  const hashed = standardProjection(bundle);
  const declaration = {
    stabilitySchemeId: "nexart-cer-v1",
    protectedSetId: "attestary.standard.v1",
    protectedFields: Object.keys(hashed),
  };
  return {
    ...bundle,
    certificateHash: hashCanonical(hashed, profileOf(bundle)),
    ...(declare && { declaration }),
  };
}

/** An entry for a snapshot's `toolCalls`, which commits to a tool's output without holding it. */
export function toolCallEntry(call: { toolId: string; at: string; output: unknown }): JsonObject {
  return { toolId: call.toolId, at: call.at, outputHash: contentHash(call.output) };
}
