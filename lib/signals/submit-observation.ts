import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { ObservationForm, toObservationEvent, type Submitted } from "./schemas";
import { submitAsSent } from "./submit-form";

/** The id that it answers with is the stream's. */
export async function submitObservation(context: ProjectContext, input: unknown): Promise<Submitted> {
  authorise(context, "write");
  const form = parseInput(ObservationForm, input);
  const origin = { source: `urn:attestary:form:${context.actor.id}`, time: new Date().toISOString() };
  return { id: form.stream_id, ...(await submitAsSent(context, toObservationEvent(form, origin))) };
}
