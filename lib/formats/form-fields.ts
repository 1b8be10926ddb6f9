// People type text. These turn it into the values that a format's own schema then checks.
import { z } from "zod";
import { parseExactJson } from "./json-ambiguities";
import { quote } from "./problems";
import { parseDecimal } from "./text";

/** Trimmed; an empty field is absent. */
export const typedText = z.string().transform((text) => text.trim() || undefined);

export const typedNumber = typedText.transform((text, context) => {
  if (text === undefined) return undefined;
  const value = parseDecimal(text);
  if (value === undefined) context.addIssue(`must be a number such as 12.5, not ${quote(text)}`);
  return value;
});

export const typedJson = typedText.transform((text, context): unknown => {
  if (text === undefined) return undefined;
  const parsed = parseExactJson(text);
  if (parsed.ok) return parsed.value;
  const faults = parsed.problems.map(({ field, reason }) => (field ? `${quote(field)} ${reason}` : reason));
  context.addIssue(faults.join("; "));
  return z.NEVER;
});
