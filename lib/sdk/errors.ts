import { describeProblem, type Parsed, type Problem } from "@/lib/formats/problems";

/** What a caller handed over is wrong. It is thrown at once, while the stack still shows who made the mistake. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly problems: Problem[]) {
    super(problems.map(describeProblem).join("; "));
  }
}

export function invalid(field: string, reason: string): never {
  throw new InputError([{ field, reason }]);
}

export function orThrow<Value>(parsed: Parsed<Value>): Value {
  if (parsed.ok) return parsed.value;
  throw new InputError(parsed.problems);
}
