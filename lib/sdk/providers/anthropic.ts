// Anthropic's Messages API.
import { firstNumber, firstText, hideIn, missingAnswer, textOf, type CallReader } from "./call";

export const readAnthropic: CallReader = (request, { role = "assistant", content, ...response }) => ({
  model: firstText(request.model, response.model),
  modelVersion: firstText(response.model),
  prompt: textOf(request.system),
  input: hideIn(request, "mcp_servers", ["authorization_token"]),
  output: { role, content: Array.isArray(content) ? content : missingAnswer("content") },
  remainder: response,
  parameters: {
    temperature: firstNumber(request.temperature),
    maxTokens: firstNumber(request.max_tokens),
    topP: firstNumber(request.top_p),
  },
});
