// OpenAI's Chat Completions and Responses. Mistral's chat API has the shape of the first.
import type { JsonObject } from "@/lib/formats/json";
import {
  firstNumber,
  firstText,
  fromEpochSeconds,
  hideIn,
  missingAnswer,
  objectOf,
  oneOrAll,
  textOf,
  type CallReader,
} from "./call";

function instructionsIn(messages: unknown): JsonObject[] {
  return [messages]
    .flat()
    .map(objectOf)
    .filter(({ role }) => role === "system" || role === "developer");
}

/** The names in camel case are those of Mistral's TypeScript library. */
export const readChatCompletion: CallReader = (request, response) => {
  const choices = Array.isArray(response.choices) ? response.choices.map(objectOf) : [];
  if (choices.length === 0) missingAnswer("choices");
  return {
    model: firstText(request.model, response.model),
    modelVersion: firstText(response.model),
    prompt: textOf(instructionsIn(request.messages)),
    input: request,
    output: oneOrAll(
      choices.map(({ message }, index) => message ?? missingAnswer(`choices.${index}.message`)),
    ),
    remainder: { ...response, choices: choices.map(({ message, ...rest }) => rest) },
    timestamp: fromEpochSeconds(response.created),
    parameters: {
      temperature: firstNumber(request.temperature),
      maxTokens: firstNumber(request.max_completion_tokens, request.max_tokens, request.maxTokens),
      topP: firstNumber(request.top_p, request.topP),
      seed: firstNumber(request.seed, request.random_seed, request.randomSeed),
    },
  };
};

const hideToolSecrets = (holder: JsonObject): JsonObject =>
  hideIn(holder, "tools", ["authorization", "headers"]);

/** The response repeats the settings that were used, so it can report one that the request left out. */
const readResponse: CallReader = (request, { output, output_text, ...response }) => ({
  model: firstText(request.model, response.model),
  modelVersion: firstText(response.model),
  prompt: textOf([request.instructions, instructionsIn(request.input)]),
  input: hideToolSecrets(request),
  output: Array.isArray(output) ? output : missingAnswer("output"),
  remainder: hideToolSecrets(response),
  timestamp: fromEpochSeconds(response.created_at),
  parameters: {
    temperature: firstNumber(request.temperature, response.temperature),
    maxTokens: firstNumber(request.max_output_tokens, response.max_output_tokens),
    topP: firstNumber(request.top_p, response.top_p),
  },
});

export const readOpenAi: CallReader = (request, response) =>
  ("messages" in request ? readChatCompletion : readResponse)(request, response);
