// Chat messages as providers and tracing conventions write them, brought to one shape for display.
import { isObject, type JsonObject } from "./json";

export type MessagePart =
  | { type: "text" | "reasoning"; text: string }
  | { type: "toolCall"; id?: unknown; name: string; arguments: unknown }
  | { type: "toolResult"; id?: unknown; result: unknown }
  /** Anything else, such as an image, is kept whole. */
  | { type: "other"; value: unknown };

export interface Message {
  role: string;
  parts: MessagePart[];
  /** The call that a tool's message answers, where the message and not its part says so. */
  toolCallId?: unknown;
}

const TOOL_CALLS = new Set<unknown>(["tool_call", "tool-call", "tool_use", "function"]);
const TOOL_RESULTS = new Set<unknown>(["tool_call_response", "tool-result", "tool_result"]);

function readPart(part: unknown): MessagePart {
  if (typeof part === "string") return { type: "text", text: part };
  if (!isObject(part)) return { type: "other", value: part };
  const id = part.id ?? part.toolCallId ?? part.tool_use_id;
  if (TOOL_CALLS.has(part.type) || isObject(part.function)) {
    const call = isObject(part.function) ? part.function : part;
    const name = call.name ?? call.toolName;
    if (typeof name === "string")
      return { type: "toolCall", id, name, arguments: call.arguments ?? call.input ?? call.args };
  }
  if (TOOL_RESULTS.has(part.type)) {
    return { type: "toolResult", id, result: part.response ?? part.result ?? part.output ?? part.content };
  }
  const text = part.text ?? part.content ?? part.thinking;
  if (typeof text !== "string" || part.type === "blob") return { type: "other", value: part };
  return { type: part.type === "reasoning" || part.type === "thinking" ? "reasoning" : "text", text };
}

const isMessage = (value: unknown): value is JsonObject & { role: string } =>
  isObject(value) && typeof value.role === "string";

/** Takes one message, a list of them, or an object with a list under `messages`. Undefined for anything else. */
export function readConversation(value: unknown): Message[] | undefined {
  const messages: unknown[] = [isObject(value) && !isMessage(value) ? value.messages : value].flat();
  if (messages.length === 0 || !messages.every(isMessage)) return undefined;
  return messages.map(({ role, parts, content, tool_calls, tool_call_id }) => ({
    role,
    toolCallId: tool_call_id,
    parts: [parts ?? content ?? [], tool_calls ?? []].flat().map(readPart),
  }));
}
