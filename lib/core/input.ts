import type { z } from "zod";
import { parseWith, type Parsed } from "@/lib/formats/problems";
import { errorFromProblems } from "./errors";

export function orRefuse<Value>(parsed: Parsed<Value>): Value {
  if (!parsed.ok) throw errorFromProblems("INVALID_REQUEST", parsed.problems);
  return parsed.value;
}

export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  return orRefuse(parseWith(schema, input));
}
