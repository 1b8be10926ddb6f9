// The format demands some values that a producer may not know. Each gets a neutral one, and is listed.
import type { JsonObject } from "../json";
import type { ModelParameters, Snapshot } from "./bundle";
import { createSnapshot, type Execution } from "./seal";

type Demanded = "provider" | "model" | "prompt" | "input" | "output";
type Maybe<Shape> = { [Name in keyof Shape]?: Shape[Name] | null | undefined };

export type ReportedExecution = Omit<Execution, Demanded | "parameters"> &
  Maybe<Pick<Execution, Demanded>> & { parameters?: Maybe<ModelParameters> | undefined };

const NOT_REPORTED = "[not reported]";

/** `guessed` lists further members whose value the caller had to make up. */
export function createReportedSnapshot(
  execution: ReportedExecution,
  extra: JsonObject = {},
  guessed: string[] = [],
): Snapshot {
  const unreported = [...guessed];
  function or<Value>(path: string, value: Value | null | undefined, neutral: Value): Value {
    if (value != null && (value !== "" || path === "input" || path === "output")) return value;
    unreported.push(path);
    return neutral;
  }
  const { temperature, maxTokens, topP, seed } = execution.parameters ?? {};
  const complete = {
    ...execution,
    provider: or("provider", execution.provider, "unknown"),
    model: or("model", execution.model, "unknown"),
    prompt: or("prompt", execution.prompt, NOT_REPORTED),
    input: or<unknown>("input", execution.input, NOT_REPORTED),
    output: or<unknown>("output", execution.output, NOT_REPORTED),
    parameters: {
      temperature: or("parameters.temperature", temperature, 0),
      maxTokens: or("parameters.maxTokens", maxTokens, 0),
      topP,
      seed,
    },
  };
  return createSnapshot(complete, { ...extra, unreported: unreported.length > 0 ? unreported : undefined });
}
