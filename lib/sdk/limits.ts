import { quote } from "@/lib/formats/problems";
import { invalid } from "./errors";

/** The longest that a timer can wait. Past it, it fires at once. */
export const LONGEST_WAIT_MS = 2 ** 31 - 1;

/** Numeric options with their defaults. Waits and retries may be zero; sizes may not. */
export function withDefaults<Name extends string>(
  given: NoInfer<Partial<Record<Name, number>>>,
  defaults: Record<Name, number>,
): Record<Name, number> {
  const entries = (Object.keys(defaults) as Name[]).map((name) => {
    const value = given[name] ?? defaults[name];
    const isWait = name.endsWith("Ms");
    const least = isWait || name === "maxRetries" ? 0 : 1;
    if (typeof value !== "number" || !(value >= least))
      invalid(name, `must be a number of at least ${least}, not ${quote(value)}`);
    return [name, isWait ? Math.min(Math.ceil(value), LONGEST_WAIT_MS) : value];
  });
  return Object.fromEntries(entries) as Record<Name, number>;
}
