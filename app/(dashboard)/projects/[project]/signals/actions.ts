"use server";

import { actIn, type Answer } from "@/app/_request/act";
import type { Submitted } from "@/lib/signals/schemas";
import { submitContextCollection } from "@/lib/signals/submit-context";
import { submitObservation } from "@/lib/signals/submit-observation";
import { submitOperationalSignal } from "@/lib/signals/submit-operational";

export async function submitObservationAction(project: string, input: unknown): Answer<Submitted> {
  return actIn(project, (context) => submitObservation(context, input));
}

export async function submitOperationalAction(project: string, input: unknown): Answer<Submitted> {
  return actIn(project, (context) => submitOperationalSignal(context, input));
}

export async function submitContextAction(project: string, input: unknown): Answer<Submitted> {
  return actIn(project, (context) => submitContextCollection(context, input));
}
