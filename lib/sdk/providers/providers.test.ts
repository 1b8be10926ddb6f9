import { expect, test } from "vitest";
import { certifyProviderCall, verifyCer } from "../index";

const [RULE, SECRET] = ["Be brief.", "token-for-a-tool"];
const question = { role: "user", content: "Refund?" };
const answer = { role: "assistant", content: "Yes" };
const blocks = { role: "assistant", content: [{ type: "text", text: "Yes" }] };
const parts = { role: "model", parts: [{ text: "Yes" }] };
const items = [{ type: "message", role: "assistant", content: [{ type: "output_text", text: "Yes" }] }];
const chat = {
  id: "c1",
  model: "m-1",
  created: 1_772_366_400,
  choices: [{ index: 0, message: answer, finish_reason: "stop" }],
};
const generated = { modelVersion: "m-1", candidates: [{ content: parts, finishReason: "STOP" }] };
const mcp = [{ type: "mcp", server_label: "crm", authorization: SECRET, headers: { "x-key": SECRET } }];
const system = (role) => [{ role, content: [{ type: "text", text: RULE }] }, question];
const bytes = (value) => new TextEncoder().encode(JSON.stringify(value));

test.each([
  [
    "openai",
    {
      model: "m",
      messages: system("developer"),
      temperature: 0.5,
      max_completion_tokens: 9,
      top_p: 0.9,
      seed: 7,
    },
    chat,
    {
      output: answer,
      modelVersion: "m-1",
      timestamp: "2026-03-01T12:00:00.000Z",
      parameters: { seed: 7 },
      extra: { response: { id: "c1", choices: [{ finish_reason: "stop" }] } },
    },
  ],
  [
    "openai",
    { model: "m", instructions: RULE, input: "Refund?", max_output_tokens: 9, tools: mcp },
    { object: "response", model: "m-1", temperature: 0.5, top_p: 0.9, output: items, tools: mcp },
    { output: items, input: { input: "Refund?" } },
  ],
  [
    "anthropic",
    {
      model: "m",
      system: [{ type: "text", text: RULE }],
      messages: [question],
      temperature: 0.5,
      max_tokens: 9,
      top_p: 0.9,
      mcp_servers: [{ name: "crm", authorization_token: SECRET }],
    },
    { ...blocks, model: "m-1", usage: { output_tokens: 1 } },
    { output: blocks, extra: { response: { usage: { output_tokens: 1 } } } },
  ],
  [
    "gemini",
    {
      systemInstruction: { parts: [{ text: RULE }] },
      contents: [],
      generationConfig: { temperature: 0.5, maxOutputTokens: 9, topP: 0.9, seed: 7 },
    },
    generated,
    { model: "m-1", output: parts, parameters: { seed: 7 } },
  ],
  [
    "gemini",
    {
      model: "models/m",
      contents: "Refund?",
      config: {
        systemInstruction: RULE,
        temperature: 0.5,
        maxOutputTokens: 9,
        topP: 0.9,
        httpOptions: { headers: { key: SECRET } },
      },
    },
    { promptFeedback: { blockReason: "SAFETY" }, sdkHttpResponse: { headers: { cookie: SECRET } } },
    { output: [], extra: { response: { promptFeedback: { blockReason: "SAFETY" } } } },
  ],
  [
    "mistral",
    { model: "m", messages: system("system"), temperature: 0.5, max_tokens: 9, top_p: 0.9, random_seed: 7 },
    chat,
    { output: answer, parameters: { seed: 7 } },
  ],
  [
    "mistral",
    { model: "m", messages: system("system"), temperature: 0.5, maxTokens: 9, topP: 0.9, randomSeed: 7 },
    { ...chat, choices: [{ message: answer }, { message: blocks }] },
    { output: [answer, blocks], parameters: { seed: 7 } },
  ],
  [
    "bedrock",
    {
      modelId: "m",
      system: [{ text: RULE }],
      messages: [],
      inferenceConfig: { temperature: 0.5, maxTokens: 9, topP: 0.9 },
    },
    { output: { message: blocks }, stopReason: "end_turn", $metadata: { requestId: "r1" } },
    { output: blocks, extra: { response: { stopReason: "end_turn", requestId: "r1" } } },
  ],
  [
    "bedrock",
    {
      modelId: "m",
      body: JSON.stringify({
        system: RULE,
        messages: [question],
        temperature: 0.5,
        max_tokens: 9,
        top_p: 0.9,
      }),
    },
    { body: bytes(blocks) },
    { output: blocks, input: { messages: [question] } },
  ],
])("%s, shape %#", (provider, request, response, expected) => {
  const record = certifyProviderCall({ provider, request, response });
  expect(record.snapshot).toMatchObject({ provider, model: "m", prompt: RULE, ...expected });
  expect(record.snapshot.parameters).toMatchObject({ temperature: 0.5, maxTokens: 9, topP: 0.9 });
  expect([verifyCer(record).code, record.snapshot.unreported]).toEqual(["OK", undefined]);
  expect(JSON.stringify(record)).not.toContain(SECRET);
});

test("a setting that was not sent is not guessed", () => {
  const { snapshot } = certifyProviderCall({
    provider: "openai",
    request: { model: "m", messages: [question] },
    response: chat,
  });
  expect(snapshot.unreported).toEqual(["prompt", "parameters.temperature", "parameters.maxTokens"]);
});

test.each([
  ["openai", { error: { message: "Slow down" } }, "response.choices is required"],
  ["openai", { choices: [{ delta: { content: "Y" } }] }, "response.choices.0.message is required"],
  ["anthropic", { async *[Symbol.asyncIterator]() {} }, "response is a stream"],
  ["gemini", {}, "response.candidates is required"],
  ["bedrock", {}, "response.output.message is required"],
  ["other", chat, "provider must be one of openai, anthropic, gemini, mistral, bedrock"],
])("%s: what is not an answer is refused (%#)", (provider, response, message) => {
  expect(() => certifyProviderCall({ provider, request: { model: "m", messages: [] }, response })).toThrow(
    message,
  );
});
