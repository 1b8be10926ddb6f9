// Gemini's generateContent: the REST body, in either spelling, or the arguments of Google's JavaScript library.
import { firstNumber, firstText, missingAnswer, objectOf, oneOrAll, textOf, type CallReader } from "./call";

export const readGemini: CallReader = (request, { sdkHttpResponse, ...response }) => {
  // The library keeps its connection settings, with any headers, beside the model's.
  const { httpOptions, abortSignal, ...config } = objectOf(request.config);
  const settings = { ...objectOf(request.generationConfig ?? request.generation_config), ...config };
  const candidates = Array.isArray(response.candidates) ? response.candidates.map(objectOf) : [];
  // A prompt that is blocked gets feedback and no candidates, which is an answer too.
  if (candidates.length === 0 && !response.promptFeedback) missingAnswer("candidates");
  return {
    // A REST body names no model: it is in the URL.
    model: firstText(request.model, response.modelVersion)?.replace(/^models\//, ""),
    modelVersion: firstText(response.modelVersion),
    prompt: textOf(request.systemInstruction ?? request.system_instruction ?? config.systemInstruction),
    input: { ...request, ...(request.config !== undefined && { config }) },
    output: oneOrAll(candidates.map(({ content }) => content ?? { role: "model", parts: [] })),
    remainder: { ...response, candidates: candidates.map(({ content, ...rest }) => rest) },
    timestamp: firstText(response.createTime),
    parameters: {
      temperature: firstNumber(settings.temperature),
      maxTokens: firstNumber(settings.maxOutputTokens, settings.max_output_tokens),
      topP: firstNumber(settings.topP, settings.top_p),
      seed: firstNumber(settings.seed),
    },
  };
};
