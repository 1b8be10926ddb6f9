// A model call's span as a record.
import type { Bundle } from "../cer/bundle";
import { sealCer } from "../cer/seal";
import { createReportedSnapshot } from "../cer/unreported";
import type { Message, MessagePart } from "../conversation";
import { firstText, type PlainAttributes } from "../traces/attributes";
import { readModelDetails } from "../traces/model-details";
import type { SpanDetail } from "../traces/span-views";

export const runOfTrace = (traceId: string): string => `trace:${traceId}`;
export const executionOfSpan = (traceId: string, spanId: string): string => `trace:${traceId}:${spanId}`;

const INSTRUCTING = ["system", "developer"];

/** In the spelling of OpenTelemetry's GenAI conventions, whichever convention the span used. */
function sealPart(part: MessagePart): unknown {
  switch (part.type) {
    case "toolCall":
      return { type: "tool_call", id: part.id, name: part.name, arguments: part.arguments };
    case "toolResult":
      return { type: "tool_call_response", id: part.id, response: part.result };
    case "other":
      return part.value;
    default:
      return { type: part.type, content: part.text };
  }
}

function sealMessages(messages: Message[]): unknown {
  return messages.length > 0
    ? messages.map(({ role, parts, toolCallId }) => ({
        role,
        tool_call_id: toolCallId,
        parts: parts.map(sealPart),
      }))
    : undefined;
}

function firstNumber(parameters: PlainAttributes, names: string[]): number | undefined {
  return names
    .map((name) => parameters[name])
    .map((value) => (typeof value === "string" && value.trim() !== "" ? Number(value) : value))
    .find((value): value is number => Number.isFinite(value));
}

/** Only numbers and switches: text among them may be content, which a redacted copy would not hide here. */
function settingsOf(parameters: PlainAttributes): PlainAttributes | undefined {
  const settings = Object.entries(parameters).filter(
    ([, value]) => typeof value === "boolean" || Number.isFinite(value),
  );
  return settings.length > 0 ? Object.fromEntries(settings) : undefined;
}

export interface ChainPosition {
  stepIndex: number;
  prevStepHash: string | null;
}

export function sealModelCall(span: SpanDetail, position: ChainPosition, now: string): Bundle {
  const call = readModelDetails(span);
  if (!call) throw new Error(`Span ${span.spanId} is not a model call.`);
  const { traceId, spanId } = span;
  const { parameters, requestedModel = call.model } = call;
  const startMs = Number(BigInt(span.startTimeUnixNano) / 1_000_000n);
  const instructions = call.input
    .filter(({ role }) => INSTRUCTING.includes(role))
    .flatMap(({ parts }) => parts.flatMap((part) => (part.type === "text" ? [part.text] : [])));

  const execution = {
    executionId: executionOfSpan(traceId, spanId),
    timestamp: startMs > 0 ? new Date(startMs).toISOString() : now,
    provider: call.provider,
    model: requestedModel,
    modelVersion: call.model === requestedModel ? null : call.model,
    appId: span.service,
    prompt: instructions.join("\n\n"),
    // Through JSON, so that what is hashed is what the stored text will hold.
    ...(JSON.parse(
      JSON.stringify({ input: sealMessages(call.input), output: sealMessages(call.output) }),
    ) as object),
    parameters: {
      temperature: firstNumber(parameters, ["temperature"]),
      maxTokens: firstNumber(parameters, [
        "max_tokens",
        "max_completion_tokens",
        "max_output_tokens",
        "maxTokens",
        "maxOutputTokens",
      ]),
      topP: firstNumber(parameters, ["top_p", "topP"]),
      seed: firstNumber(parameters, ["seed"]),
    },
  };
  const { inputTokens, outputTokens, cachedTokens, reasoningTokens, finishReason, toolsOffered } = call;
  const further = {
    traceId,
    spanId,
    runId: runOfTrace(traceId),
    stepId: spanId,
    ...position,
    usage:
      (inputTokens ?? outputTokens) === null
        ? undefined
        : { inputTokens, outputTokens, cachedTokens, reasoningTokens },
    finishReason,
    responseId: firstText(span.attributes, ["gen_ai.response.id", "ai.response.id"]),
    settings: settingsOf(parameters),
    toolsOffered: toolsOffered.length > 0 ? toolsOffered : undefined,
    error: span.status === "error" ? { message: span.statusMessage } : undefined,
  };
  return sealCer(createReportedSnapshot(execution, further, startMs > 0 ? [] : ["timestamp"]), {
    createdAt: now,
  });
}
