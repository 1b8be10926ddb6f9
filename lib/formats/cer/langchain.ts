// A LangChain run as a record, mapped as the format's own SDK maps it.
import { isObject, type JsonObject } from "../json";
import type { Bundle, ModelParameters } from "./bundle";
import { createSnapshot, sealCer } from "./seal";

export interface LangChainRun {
  provider: string;
  model: string;
  input: unknown;
  output: unknown;
  executionId?: string;
  timestamp?: string;
  createdAt?: string;
  modelVersion?: string | null;
  parameters?: Partial<ModelParameters>;
  metadata?: JsonObject;
  signals?: unknown[];
}

export const NO_LANGCHAIN_PROMPT = "[LangChain run]";

const HASHED_METADATA = ["appId", "runId", "workflowId", "conversationId"];

function asContent(value: unknown): unknown {
  if (Array.isArray(value)) return { items: value };
  return isObject(value) ? value : String(value);
}

function promptOf({ metadata, input }: LangChainRun): string {
  const fields = isObject(input) ? input : {};
  const first: unknown = Array.isArray(fields.messages) ? fields.messages[0] : undefined;
  const candidates = [metadata?.prompt, isObject(first) && first.content, fields.prompt, fields.text, input];
  return (
    candidates.find((text): text is string => typeof text === "string" && text !== "") ?? NO_LANGCHAIN_PROMPT
  );
}

/** Metadata other than the four ids and the prompt becomes tags, which are outside the hash. */
export function sealLangChainRun(run: LangChainRun): Bundle {
  const metadata = Object.entries(run.metadata ?? {});
  const ids = metadata.filter(([key, value]) => HASHED_METADATA.includes(key) && typeof value === "string");
  const tags = metadata
    .filter(([key]) => key !== "prompt" && !HASHED_METADATA.includes(key))
    .map(([key, value]) => `${key}:${typeof value === "string" ? value : JSON.stringify(value)}`);
  const { temperature = 0, maxTokens = 0, ...parameters } = run.parameters ?? {};

  const snapshot = createSnapshot(
    {
      ...run,
      executionId: run.executionId ?? crypto.randomUUID(),
      timestamp: run.timestamp ?? new Date().toISOString(),
      prompt: promptOf(run),
      input: asContent(run.input),
      output: asContent(run.output),
      parameters: { temperature, maxTokens, ...parameters },
    },
    Object.fromEntries(ids),
  );
  return sealCer(snapshot, {
    createdAt: run.createdAt,
    signals: run.signals,
    meta: tags.length > 0 ? { tags } : undefined,
  });
}
