// How a server action answers: every refusal becomes errors that a form can show.
import type { ActionResult } from "@/components/forms/action-result";
import type { ProjectContext } from "@/lib/core/context";
import { traceForm } from "@/lib/sdk/tracing/layers";
import { projectContext } from "./context";
import { toRefusal } from "./refusal";

export type Answer<Data> = Promise<ActionResult<Data>>;

export async function act<Data>(operation: () => Promise<Data>): Answer<Data> {
  try {
    return { success: true, data: await traceForm("action", () => operation()) };
  } catch (thrown) {
    const { problems, message } = await toRefusal(thrown);
    const byField = problems.toReversed().map(({ field, reason }) => [field, reason]);
    return { success: false, errors: byField.length > 0 ? Object.fromEntries(byField) : { "": message } };
  }
}

/** The slug comes from the browser like any other input; membership is checked here on every call. */
export function actIn<Data>(
  slug: string,
  operation: (context: ProjectContext) => Promise<Data>,
): Answer<Data> {
  return act(async () => operation(await projectContext(slug)));
}
