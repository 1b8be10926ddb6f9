// Recognises a call to a model under the GenAI, OpenInference and AI SDK conventions.
import type { PlainAttributes } from "./attributes";

export interface ModelCall {
  inputTokens: number | null;
  outputTokens: number | null;
}

const CHAT_OPERATIONS = new Set<unknown>(["chat", "text_completion", "generate_content"]);

// Current names first. Aliases repeat one count, so they are never added together.
const INPUT_TOKENS = [
  "gen_ai.usage.input_tokens",
  "gen_ai.usage.prompt_tokens",
  "llm.token_count.prompt",
  "ai.usage.inputTokens",
  "ai.usage.promptTokens",
];
const OUTPUT_TOKENS = [
  "gen_ai.usage.output_tokens",
  "gen_ai.usage.completion_tokens",
  "llm.token_count.completion",
  "ai.usage.outputTokens",
  "ai.usage.completionTokens",
];

function isModelCall(attributes: PlainAttributes): boolean {
  if (attributes["openinference.span.kind"] === "LLM") return true;
  const sdkOperation = attributes["ai.operationId"];
  if (typeof sdkOperation === "string") return /\.do(Generate|Stream)$/.test(sdkOperation);
  const operation = attributes["gen_ai.operation.name"];
  return operation === undefined ? "gen_ai.request.model" in attributes : CHAT_OPERATIONS.has(operation);
}

function firstCount(attributes: PlainAttributes, names: string[]): number | null {
  const counts = names.map((name) => attributes[name]).filter((value) => typeof value !== "object");
  const count = counts.map(String).find((text) => /^\d{1,9}$/.test(text));
  return count === undefined ? null : Number(count);
}

export function readModelCall(attributes: PlainAttributes): ModelCall | undefined {
  if (!isModelCall(attributes)) return undefined;
  return {
    inputTokens: firstCount(attributes, INPUT_TOKENS),
    outputTokens: firstCount(attributes, OUTPUT_TOKENS),
  };
}
