// Recognises a call to a model under the GenAI, OpenInference and AI SDK conventions.
import { firstCount, firstText, type PlainAttributes } from "./attributes";

export interface ModelCall {
  /** The one that answered or, if that is not said, the one that was asked for. */
  model: string | undefined;
  inputTokens: number | null;
  outputTokens: number | null;
}

const CHAT_OPERATIONS = new Set<unknown>(["chat", "text_completion", "generate_content"]);
const OTHER_REQUESTS = new Set<unknown>(["embedding", "embeddings", "rerank"]);

export const REQUESTED_MODEL = [
  "gen_ai.request.model",
  "llm.request.model_name",
  "llm.model_name",
  "ai.model.id",
];
export const ANSWERING_MODEL = ["gen_ai.response.model", "llm.response.model_name", "ai.response.model"];

// Current names first. Aliases repeat one count, so they are never added together.
export const INPUT_TOKENS = [
  "gen_ai.usage.input_tokens",
  "gen_ai.usage.prompt_tokens",
  "llm.token_count.prompt",
  "ai.usage.inputTokens",
  "ai.usage.promptTokens",
];
export const OUTPUT_TOKENS = [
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
  if (operation !== undefined) return CHAT_OPERATIONS.has(operation);
  const requestType = attributes["llm.request.type"];
  return requestType === undefined ? "gen_ai.request.model" in attributes : !OTHER_REQUESTS.has(requestType);
}

export function readModelCall(attributes: PlainAttributes): ModelCall | undefined {
  if (!isModelCall(attributes)) return undefined;
  return {
    model: firstText(attributes, ANSWERING_MODEL) ?? firstText(attributes, REQUESTED_MODEL),
    inputTokens: firstCount(attributes, INPUT_TOKENS),
    outputTokens: firstCount(attributes, OUTPUT_TOKENS),
  };
}
