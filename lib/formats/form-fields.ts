// People type text. These turn it into the values that a format's own schema then checks.
import { z } from "zod";
import { parseJson } from "./json";
import { findAmbiguities } from "./json-ambiguities";
import { describeProblem, quote } from "./problems";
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
  const parsed = parseJson(text);
  if (!parsed.ok) {
    context.addIssue(parsed.problems.map(describeProblem).join(" "));
    return z.NEVER;
  }
  const { duplicateKeys, roundedNumbers } = findAmbiguities(text);
  if (duplicateKeys.length > 0) context.addIssue(`repeats the member ${quote(duplicateKeys[0])}`);
  if (roundedNumbers.length > 0) {
    context.addIssue(
      `has a number at ${quote(roundedNumbers[0])} too long to keep exactly; put it in quotes`,
    );
  }
  return parsed.value;
});
