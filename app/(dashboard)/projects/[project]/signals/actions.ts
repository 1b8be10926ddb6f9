"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { submitObservation, type SubmittedObservation } from "@/lib/signals/submit-observation";

export async function submitObservationAction(project: string, input: unknown): Answer<SubmittedObservation> {
  return actIn(project, (context) => submitObservation(context, input));
}
