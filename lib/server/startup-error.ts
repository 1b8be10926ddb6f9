/** A fault that the operator can mend. It is shown as its one sentence, with no stack. */
export class StartupError extends Error {}

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // Node reports a name with several addresses as an empty message over a list of failures.
  const message = error instanceof AggregateError ? messageOf(error.errors[0]) : error.message;
  return message.replace(/\s+/g, " ").replace(/\.?\s*$/, "");
}
