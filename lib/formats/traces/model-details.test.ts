import { expect, test } from "vitest";
import { readModelDetails, readToolRun } from "./model-details";

const json = JSON.stringify;
const read = (attributes: object, events = []) => readModelDetails({ attributes, events });

test.each([
  [
    "GenAI",
    {
      "gen_ai.operation.name": "chat",
      "gen_ai.provider.name": "acme",
      "gen_ai.request.model": "m",
      "gen_ai.request.temperature": 0.5,
      "gen_ai.usage.input_tokens": 7,
      "gen_ai.usage.prompt_tokens": 7,
      "gen_ai.usage.output_tokens": 3,
      "gen_ai.tool.definitions": json([{ type: "function", name: "find" }]),
      "gen_ai.input.messages": [{ role: "user", parts: [{ type: "text", content: "Hi" }] }],
      "gen_ai.output.messages": json([
        { role: "assistant", parts: [{ type: "tool_call", name: "find", arguments: "{}" }] },
      ]),
    },
  ],
  [
    "older GenAI",
    {
      "llm.request.type": "chat",
      "gen_ai.system": "acme",
      "gen_ai.response.model": "m",
      "gen_ai.request.temperature": 0.5,
      "gen_ai.usage.prompt_tokens": "7",
      "gen_ai.usage.completion_tokens": "3",
      "llm.request.functions.0.name": "find",
      "gen_ai.prompt.0.role": "user",
      "gen_ai.prompt.0.content": "Hi",
      "gen_ai.completion.0.tool_calls.0.name": "find",
      "gen_ai.completion.0.tool_calls.0.arguments": "{}",
    },
  ],
  [
    "OpenInference",
    {
      "openinference.span.kind": "LLM",
      "llm.provider": "acme",
      "llm.model_name": "m",
      "llm.invocation_parameters": json({ temperature: 0.5 }),
      "llm.token_count.prompt": 7,
      "llm.token_count.completion": 3,
      "llm.tools.0.tool.json_schema": json({ function: { name: "find" } }),
      "llm.input_messages.0.message.role": "user",
      "llm.input_messages.0.message.contents.0.message_content.text": "Hi",
      "llm.output_messages.0.message.tool_calls.0.tool_call.function.name": "find",
      "llm.output_messages.0.message.tool_calls.0.tool_call.function.arguments": "{}",
    },
  ],
  [
    "AI SDK",
    {
      "ai.operationId": "ai.generateText.doGenerate",
      "ai.model.provider": "acme",
      "ai.model.id": "m",
      "ai.settings.temperature": 0.5,
      "ai.usage.promptTokens": 7,
      "ai.usage.completionTokens": 3,
      "ai.prompt.tools": [json({ name: "find" })],
      "ai.prompt.messages": json([{ role: "user", content: [{ type: "text", text: "Hi" }] }]),
      "ai.response.toolCalls": json([{ toolCallId: "1", toolName: "find", input: "{}" }]),
    },
  ],
])("%s gives the same call", (_convention, attributes) => {
  expect(read(attributes)).toMatchObject({
    provider: "acme",
    model: "m",
    inputTokens: 7,
    outputTokens: 3,
    cachedTokens: null,
    parameters: { temperature: 0.5 },
    toolsOffered: ["find"],
    input: [{ role: "user", parts: [{ type: "text", text: "Hi" }] }],
    output: [{ role: "assistant", parts: [{ type: "toolCall", name: "find", arguments: "{}" }] }],
  });
});

test.each([
  { "gen_ai.operation.name": "invoke_agent", "gen_ai.request.model": "m" },
  { "gen_ai.operation.name": "embeddings", "gen_ai.request.model": "m" },
  { "llm.request.type": "embedding", "gen_ai.request.model": "m" },
  { "ai.operationId": "ai.generateText", "ai.usage.promptTokens": 7 },
  { "openinference.span.kind": "CHAIN" },
])("%o is not a model call", (attributes) => {
  expect(read(attributes)).toBeUndefined();
});

test("message 10 follows message 9, broken JSON stays text, and content may be in events", () => {
  const call = { "gen_ai.request.model": "m" };
  const texts = (messages) => messages.map(({ parts }) => parts[0].text);
  expect(
    texts(read({ ...call, "gen_ai.prompt.10.content": "ten", "gen_ai.prompt.9.content": "nine" }).input),
  ).toEqual(["nine", "ten"]);
  expect(texts(read({ ...call, "gen_ai.input.messages": '[{"role' }).input)).toEqual(['[{"role']);
  const { input, output } = read(call, [
    { name: "gen_ai.user.message", attributes: { content: "Hi" } },
    { name: "gen_ai.content.completion", attributes: { "gen_ai.completion": "Hello" } },
  ]);
  expect(texts([...input, ...output])).toEqual(["Hi", "Hello"]);
  expect(read(call)).toMatchObject({ input: [], output: [], inputTokens: null, parameters: {} });
});

test("a tool's run has its arguments and its result", () => {
  const attributes = {
    "openinference.span.kind": "TOOL",
    "tool.name": "find",
    "input.value": '{"id":1}',
    "output.value": "none",
  };
  expect(readToolRun({ attributes }).parts).toEqual([
    { type: "toolCall", name: "find", arguments: { id: 1 } },
    { type: "toolResult", result: "none" },
  ]);
  expect(readToolRun({ attributes: { ...attributes, "openinference.span.kind": "CHAIN" } })).toBeUndefined();
});
