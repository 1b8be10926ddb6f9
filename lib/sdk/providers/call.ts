// What the providers' readers share. Each finds the same few facts in one provider's request and response.
import { REDACTED } from "@/lib/formats/cer/redact";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { invalid } from "../errors";

export interface ProviderCall {
  model: string | undefined;
  modelVersion: string | undefined;
  /** The system instructions. */
  prompt: string | undefined;
  /** The whole request, less any credentials. */
  input: JsonObject;
  /** What the model said. */
  output: unknown;
  /** The rest of the response: its id, usage and reason for stopping. */
  remainder: JsonObject;
  timestamp?: string | undefined;
  parameters: Partial<Record<"temperature" | "maxTokens" | "topP" | "seed", number>>;
}

export type CallReader = (request: JsonObject, response: JsonObject) => ProviderCall;

export const objectOf = (value: unknown): JsonObject => (isObject(value) ? value : {});

export const firstText = (...values: unknown[]): string | undefined =>
  values.find((value): value is string => typeof value === "string" && value !== "");

export const firstNumber = (...values: unknown[]): number | undefined =>
  values.find((value) => typeof value === "number");

/** The text in a string, a block, a message or a list of those. */
export function textOf(content: unknown): string | undefined {
  if (Array.isArray(content)) return firstText(content.flatMap((part) => textOf(part) ?? []).join("\n\n"));
  return isObject(content) ? textOf(content.text ?? content.parts ?? content.content) : firstText(content);
}

export function fromEpochSeconds(seconds: unknown): string | undefined {
  return typeof seconds === "number" && seconds > 0 && seconds < 1e11
    ? new Date(seconds * 1000).toISOString()
    : undefined;
}

/** One alone, or a list when several answers were asked for. */
export const oneOrAll = (answers: unknown[]): unknown => (answers.length === 1 ? answers[0] : answers);

/** A record cannot be edited once it is sealed, so a token for a tool's server must never get in. */
export function hideIn(holder: JsonObject, list: string, secrets: string[]): JsonObject {
  const items = holder[list];
  if (!Array.isArray(items)) return holder;
  const hidden = (item: JsonObject): JsonObject =>
    Object.fromEntries(secrets.filter((name) => item[name] != null).map((name) => [name, REDACTED]));
  return { ...holder, [list]: items.map((item) => (isObject(item) ? { ...item, ...hidden(item) } : item)) };
}

export function missingAnswer(member: string): never {
  invalid(
    `response.${member}`,
    "is required: give the whole body of a successful response, and for a stream the final, assembled one",
  );
}
