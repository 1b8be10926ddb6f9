import { UNREACHABLE } from "@/components/data/request";

/** Errors are keyed by dotted field path, and by "" for the whole form. */
export type ActionResult<Data> =
  { success: true; data: Data } | { success: false; errors: Record<string, string> };

export type Action<Data, Input = unknown> = (input: Input) => Promise<ActionResult<Data>>;

/** An action that never got its answer fails like any other, so that the form keeps what was typed. */
export function settle<Data>(call: Promise<ActionResult<Data>>): Promise<ActionResult<Data>> {
  return call.catch(() => ({ success: false, errors: { "": UNREACHABLE } }));
}
