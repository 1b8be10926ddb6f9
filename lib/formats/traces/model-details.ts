// A model call or a tool's run as a person reads it, whichever convention its span follows.
import { readConversation, type Message } from "../conversation";
import { isObject, parseJson, type JsonObject } from "../json";
import { firstCount, firstText, type PlainAttributes } from "./attributes";
import { readModelCall, REQUESTED_MODEL, type ModelCall } from "./model-call";
import type { SpanDetail } from "./span-views";

export interface ModelDetails extends ModelCall {
  provider: string | undefined;
  requestedModel: string | undefined;
  /** Part of the input and of the output count. */
  cachedTokens: number | null;
  reasoningTokens: number | null;
  finishReason: string | undefined;
  parameters: PlainAttributes;
  toolsOffered: string[];
  /** Empty if the content was not recorded, or is hidden. */
  input: Message[];
  output: Message[];
}

export const PROVIDER = [
  "gen_ai.provider.name",
  "gen_ai.system",
  "llm.provider",
  "llm.system",
  "ai.model.provider",
];
const CACHED_TOKENS = [
  "gen_ai.usage.cache_read.input_tokens",
  "gen_ai.usage.cache_read_input_tokens",
  "llm.token_count.prompt_details.cache_read",
  "ai.usage.inputTokenDetails.cacheReadTokens",
  "ai.usage.cachedInputTokens",
];
const REASONING_TOKENS = [
  "gen_ai.usage.reasoning.output_tokens",
  "gen_ai.usage.reasoning_tokens",
  "llm.usage.reasoning_tokens",
  "llm.token_count.completion_details.reasoning",
  "ai.usage.reasoningTokens",
];
const FINISH_REASON = ["gen_ai.completion.0.finish_reason", "llm.finish_reason", "ai.response.finishReason"];

/** JSON text as its value. Text that does not parse stays text. */
function decoded(value: unknown): unknown {
  const parsed = typeof value === "string" && /^\s*[[{]/.test(value) ? parseJson(value) : undefined;
  return parsed?.ok ? parsed.value : value;
}

function under(attributes: PlainAttributes, prefix: string): PlainAttributes {
  return Object.fromEntries(
    Object.entries(attributes).flatMap(([key, value]) =>
      key.startsWith(prefix) ? [[key.slice(prefix.length), value]] : [],
    ),
  );
}

/** `prefix.N.…` as a list, in order of the number N. */
function indexed(attributes: PlainAttributes, prefix: string): PlainAttributes[] {
  const items = new Map<number, [string, unknown][]>();
  for (const [key, value] of Object.entries(under(attributes, `${prefix}.`))) {
    const [, index, rest] = /^(\d+)\.(.+)$/.exec(key) ?? [];
    if (rest && !items.get(Number(index))?.push([rest, value])) items.set(Number(index), [[rest, value]]);
  }
  return [...items].sort(([a], [b]) => a - b).map(([, entries]) => Object.fromEntries(entries));
}

function flatMessage(given: PlainAttributes, role: string): JsonObject {
  const fields = { ...given, ...under(given, "message.") };
  const content = fields.content ?? fields["prompt.text"] ?? fields["completion.text"];
  const parts = indexed(fields, "contents").map(
    (part) => part["message_content.text"] ?? under(part, "message_content."),
  );
  const calls = indexed(fields, "tool_calls").map((call) => ({
    type: "tool_call",
    id: call.id ?? call["tool_call.id"],
    name: call.name ?? call["tool_call.function.name"],
    arguments: call.arguments ?? call["tool_call.function.arguments"],
  }));
  return {
    role: firstText(fields, ["role"]) ?? role,
    tool_call_id: fields.tool_call_id,
    parts: [...(content ? [content] : []), ...parts, ...calls],
  };
}

function asMessages(given: unknown, role: string): Message[] {
  const value = decoded(given);
  if (value == null || value === "" || (Array.isArray(value) && value.length === 0)) return [];
  const choices = isObject(value) && Array.isArray(value.choices) ? value.choices : undefined;
  const messages = choices?.map((choice: unknown) => (isObject(choice) ? choice.message : choice)) ?? value;
  return readConversation(messages) ?? readConversation({ role, parts: value }) ?? [];
}

/** The first source that has anything: later ones repeat it under older names. */
function firstMessages(sources: unknown[], role: string): Message[] {
  for (const source of sources) {
    const messages = asMessages(source, role);
    if (messages.length > 0) return messages;
  }
  return [];
}

function readMessages({ attributes: own, events }: SpanDetail): Pick<ModelDetails, "input" | "output"> {
  const inEvents = events.filter(({ name }) => /^gen_ai\.(content|client)\./.test(name));
  const attributes = [...inEvents.map((event) => event.attributes), own].reduce((all, some) => ({
    ...all,
    ...some,
  }));
  const flat = (prefix: string, role: string): JsonObject[] =>
    indexed(attributes, prefix).map((message) => flatMessage(message, role));
  const eventMessages = (pattern: RegExp): JsonObject[] =>
    events.flatMap(({ name, attributes: body }) => {
      const match = pattern.exec(name);
      const message = decoded(body.message ?? body["gen_ai.event.content"]);
      const content = isObject(message) ? message : { content: message ?? body.content };
      return match ? [{ role: match[1] ?? "assistant", ...content }] : [];
    });
  const toolCalls = decoded(attributes["ai.response.toolCalls"]);
  const sdkAnswer = [
    attributes["ai.response.reasoning"] && { type: "reasoning", text: attributes["ai.response.reasoning"] },
    attributes["ai.response.text"] || attributes["ai.response.object"],
    ...(Array.isArray(toolCalls) ? toolCalls.map((call: object) => ({ ...call, type: "tool-call" })) : []),
  ].filter(Boolean);

  const input = [
    attributes["gen_ai.input.messages"],
    flat("gen_ai.prompt", "user"),
    attributes["gen_ai.prompt"],
    flat("llm.input_messages", "user"),
    flat("llm.prompts", "user"),
    attributes["ai.prompt.messages"],
    eventMessages(/^gen_ai\.(system|user|assistant|tool)\.message$/),
    attributes["input.value"],
  ];
  const output = [
    attributes["gen_ai.output.messages"],
    flat("gen_ai.completion", "assistant"),
    attributes["gen_ai.completion"],
    flat("llm.output_messages", "assistant"),
    flat("llm.choices", "assistant"),
    sdkAnswer,
    eventMessages(/^gen_ai\.choice$/),
    attributes["output.value"],
  ];
  return {
    input: [
      ...asMessages(attributes["gen_ai.system_instructions"], "system"),
      ...firstMessages(input, "user"),
    ],
    output: firstMessages(output, "assistant"),
  };
}

function readParameters(attributes: PlainAttributes): PlainAttributes {
  const invocation = decoded(attributes["llm.invocation_parameters"]);
  const { model, messages, tools, ...parameters } = {
    ...(isObject(invocation) ? invocation : {}),
    ...under(attributes, "ai.settings."),
    ...under(attributes, "gen_ai.openai.request."),
    ...under(attributes, "gen_ai.request."),
  } as PlainAttributes;
  return parameters;
}

function readToolsOffered(attributes: PlainAttributes): string[] {
  const definitions = [
    decoded(attributes["gen_ai.tool.definitions"]),
    attributes["ai.prompt.tools"],
    indexed(attributes, "llm.request.functions"),
    indexed(attributes, "llm.tools").map((tool) => tool["tool.json_schema"]),
  ];
  const names = definitions
    .flat()
    .map(decoded)
    .filter(isObject)
    .map((tool) => (isObject(tool.function) ? tool.function : tool).name);
  return [...new Set(names.filter((name) => typeof name === "string"))];
}

/** OpenInference's LangChain instrumentation may name the provider only in the run's metadata. */
function langChainProvider(attributes: PlainAttributes): string | undefined {
  const metadata = decoded(attributes.metadata);
  return isObject(metadata) && typeof metadata.ls_provider === "string" ? metadata.ls_provider : undefined;
}

export function readModelDetails(span: SpanDetail): ModelDetails | undefined {
  const { attributes } = span;
  const call = readModelCall(attributes);
  if (!call) return undefined;
  const reasons = [attributes["gen_ai.response.finish_reasons"]]
    .flat()
    .filter((reason) => typeof reason === "string");
  return {
    ...call,
    provider: firstText(attributes, PROVIDER) ?? langChainProvider(attributes),
    requestedModel: firstText(attributes, REQUESTED_MODEL),
    cachedTokens: firstCount(attributes, CACHED_TOKENS),
    reasoningTokens: firstCount(attributes, REASONING_TOKENS),
    finishReason: reasons.join(", ") || firstText(attributes, FINISH_REASON),
    parameters: readParameters(attributes),
    toolsOffered: readToolsOffered(attributes),
    ...readMessages(span),
  };
}

/** The run of a tool as one message. Undefined for any other span, and if neither side was recorded. */
export function readToolRun({ attributes, name: spanName }: SpanDetail): Message | undefined {
  const isOpenInference = attributes["openinference.span.kind"] === "TOOL";
  const first = (...names: string[]): unknown =>
    names
      .slice(0, isOpenInference ? undefined : -1)
      .map((name) => attributes[name])
      .find((value) => value !== undefined);
  const given = first("gen_ai.tool.call.arguments", "ai.toolCall.args", "input.value");
  const result = first("gen_ai.tool.call.result", "ai.toolCall.result", "output.value");
  if (given === undefined && result === undefined) return undefined;
  const name = firstText(attributes, ["gen_ai.tool.name", "ai.toolCall.name", "tool.name"]) ?? spanName;
  const call = { type: "toolCall", name, arguments: decoded(given) } as const;
  return {
    role: "tool",
    parts: result === undefined ? [call] : [call, { type: "toolResult", result: decoded(result) }],
  };
}
