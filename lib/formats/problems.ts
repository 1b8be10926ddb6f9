import type { z } from "zod";

/** What is wrong, and where. `field` is a dotted path, or "" for the whole input. */
export interface Problem {
  field: string;
  /** Reads on from the field's name: "is required", "must be a number". */
  reason: string;
}

export type Parsed<Value> = { ok: true; value: Value } | { ok: false; problems: Problem[] };

export function refuse(field: string, reason: string): { ok: false; problems: Problem[] } {
  return { ok: false, problems: [{ field, reason }] };
}

export function describeProblem({ field, reason }: Problem): string {
  return field ? `${field} ${reason}` : reason;
}

/** A user's value, short and escaped, for use inside a message. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > 80 ? `${text.slice(0, 80).toWellFormed()}…` : text;
}

export function kindOf(value: unknown): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "a list";
  if (typeof value === "number" && !Number.isFinite(value)) return "out of range";
  return KINDS[typeof value] ?? typeof value;
}

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

/** Zod's findings in our wording. A schema's own message takes precedence. */
export const plainReasons: z.core.$ZodErrorMap = (issue) => {
  if (issue.input === undefined) return "is required";
  switch (issue.code) {
    case "invalid_type": {
      const expected = KINDS[issue.expected] ?? issue.expected;
      if (Number.isNaN(issue.input) || issue.expected === "int") return `must be ${expected}`;
      return `must be ${expected}, but is ${kindOf(issue.input)}`;
    }
    case "invalid_value":
      return `must be ${issue.values.length > 1 ? "one of " : ""}${issue.values.join(", ")}, not ${quote(issue.input)}`;
    case "too_small":
      if (issue.origin !== "string") return `must be at least ${issue.minimum}`;
      return issue.minimum === 1 ? "must not be empty" : `must have at least ${issue.minimum} characters`;
    case "too_big":
      if (issue.origin === "string") return `must have at most ${issue.maximum} characters`;
      return `must ${issue.origin === "array" ? "number" : "be"} at most ${issue.maximum}`;
    case "unrecognized_keys":
      return "is not a known field";
    default:
      return `is not valid: ${quote(issue.input)}`;
  }
};

const FIRST_PROBLEM_ONLY: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true };
/** In anything larger, a problem for each member could fill the memory. */
const MOST_MEMBERS_JUDGED = 10_000;

function isSmall(input: unknown): boolean {
  const values = [input];
  for (const value of values) {
    if (typeof value !== "object" || value === null) continue;
    for (const member of Array.isArray(value) ? value : Object.values(value))
      if (values.push(member) > MOST_MEMBERS_JUDGED) return false;
  }
  return true;
}

/** Parses with `schema`; problems are named from `prefix` down. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  prefix: (string | number)[] = [],
): Parsed<z.output<Schema>> {
  // Zod leaves its fast path when given an error map, so only a failure pays for the wording.
  const quick = schema.safeParse(input, FIRST_PROBLEM_ONLY);
  if (quick.success) return { ok: true, value: quick.data };
  const wording = { error: plainReasons, abortEarly: !isSmall(input) };
  const { issues } = schema.safeParse(input, wording).error ?? quick.error;
  return {
    ok: false,
    problems: issues.flatMap((issue) => {
      const paths =
        issue.code === "unrecognized_keys" ? issue.keys.map((key) => [...issue.path, key]) : [issue.path];
      return paths.map((path) => ({ field: [...prefix, ...path].join("."), reason: issue.message }));
    }),
  };
}
