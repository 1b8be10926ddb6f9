// Amazon Bedrock's Converse, and InvokeModel, whose bodies are in the shape of the model's own maker.
import { decodeBase64 } from "@/lib/formats/base64";
import { isObject, parseJson, parseJsonFile, type JsonObject } from "@/lib/formats/json";
import { invalid } from "../errors";
import { readAnthropic } from "./anthropic";
import { firstNumber, firstText, missingAnswer, objectOf, textOf, type CallReader } from "./call";
import { readChatCompletion } from "./openai";

const readConverse: CallReader = (request, { output, $metadata, ...response }) => {
  const { temperature, maxTokens, topP } = objectOf(request.inferenceConfig);
  return {
    model: firstText(request.modelId),
    modelVersion: undefined,
    prompt: textOf(request.system),
    input: request,
    output: objectOf(output).message ?? missingAnswer("output.message"),
    remainder: { ...response, requestId: objectOf($metadata).requestId },
    parameters: {
      temperature: firstNumber(temperature),
      maxTokens: firstNumber(maxTokens),
      topP: firstNumber(topP),
    },
  };
};

/** A shape that is not known is sealed whole. */
const readOther: CallReader = (request, response) => ({
  model: undefined,
  modelVersion: undefined,
  prompt: undefined,
  input: request,
  output: response,
  remainder: {},
  parameters: { temperature: firstNumber(request.temperature), topP: firstNumber(request.top_p) },
});

/** JSON text, a value, or bytes, which are base64 by now. */
function readBody(body: unknown, field: string): JsonObject {
  if (isObject(body)) return body;
  const bytes = decodeBase64(String(body));
  const parsed = bytes ? parseJsonFile(bytes) : parseJson(String(body));
  return parsed.ok && isObject(parsed.value)
    ? parsed.value
    : invalid(field, "must be a JSON object, as a value, as text or as bytes");
}

function readerOf(answer: JsonObject): CallReader {
  if (Array.isArray(answer.content)) return readAnthropic;
  if (Array.isArray(answer.choices) && objectOf(answer.choices[0]).message) return readChatCompletion;
  return objectOf(answer.output).message ? readConverse : readOther;
}

export const readBedrock: CallReader = (request, response) => {
  if (request.body === undefined) return readConverse(request, response);
  const [body, answer] = [readBody(request.body, "request.body"), readBody(response.body, "response.body")];
  const call = readerOf(answer)(body, answer);
  const { body: _sent, ...settings } = request;
  return {
    ...call,
    model: firstText(request.modelId),
    input: { ...settings, ...call.input },
    remainder: { ...call.remainder, requestId: objectOf(response.$metadata).requestId },
  };
};
