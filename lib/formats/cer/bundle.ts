import { isObject, type JsonObject } from "../json";
import type { Profile } from "./canonical";

export const AI_BUNDLE_TYPE = "cer.ai.execution.v1";
export const BUNDLE_VERSION = "0.1";

export const PROFILES = new Map<unknown, Profile>([
  ["1.2.0", "nexart-v1"],
  ["1.3.0", "jcs-v1"],
  ["1.3.1", "jcs-v1"],
]);

export interface ModelParameters {
  temperature: number;
  maxTokens: number;
  topP: number | null;
  seed: number | null;
}

/** Members beyond these are allowed, and are hashed like the rest. */
export interface Snapshot extends JsonObject {
  type: "ai.execution.v1";
  protocolVersion: string;
  executionSurface: "ai";
  executionId: string;
  timestamp: string;
  provider: string;
  model: string;
  modelVersion: string | null;
  prompt: string;
  input: unknown;
  inputHash: string;
  parameters: ModelParameters;
  output: unknown;
  outputHash: string;
  sdkVersion: string;
  appId: string | null;
}

export interface Bundle extends JsonObject {
  bundleType: typeof AI_BUNDLE_TYPE;
  certificateHash: string;
  createdAt: string;
  version: string;
  snapshot: Snapshot;
  context?: { signals: unknown[] };
  meta?: JsonObject;
}

export function snapshotOf(bundle: JsonObject): JsonObject {
  return isObject(bundle.snapshot) ? bundle.snapshot : {};
}

export function signalsOf(bundle: JsonObject): unknown[] {
  return isObject(bundle.context) && Array.isArray(bundle.context.signals) ? bundle.context.signals : [];
}

/** The format demands some values that a producer may not know. We seal a neutral one and list its path. */
export function isUnreported(snapshot: JsonObject, path: string): boolean {
  return Array.isArray(snapshot.unreported) && snapshot.unreported.includes(path);
}

export function profileOf(bundle: JsonObject): Profile {
  return PROFILES.get(snapshotOf(bundle).protocolVersion) ?? "nexart-v1";
}

/** The named members that the object has. */
export function pick(object: JsonObject, names: readonly string[]): JsonObject {
  return Object.fromEntries(
    names.filter((name) => Object.hasOwn(object, name)).map((name) => [name, object[name]]),
  );
}

/** Accepts a hash as people paste it: in either case, with or without its prefix. */
export function normaliseHash(text: string): string | undefined {
  const [, digits] = /^(?:sha256:)?([0-9a-f]{64})$/.exec(text.toLowerCase()) ?? [];
  return digits && `sha256:${digits}`;
}
