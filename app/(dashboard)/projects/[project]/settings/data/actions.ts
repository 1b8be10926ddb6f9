"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { erase, previewErasure } from "@/lib/governance/erase";
import {
  liftHold,
  placeHold,
  policyFromForm,
  previewRetention,
  setRetention,
} from "@/lib/governance/manage-retention";
import { endReveal, startReveal } from "@/lib/governance/personal-data";
import type { Erasure, Retention, RetentionPreview } from "@/lib/governance/schemas";

export async function previewRetentionAction(project: string, input: unknown): Answer<RetentionPreview> {
  return actIn(project, (context) => previewRetention(context, policyFromForm(context, input)));
}

export async function setRetentionAction(project: string, input: unknown): Answer<Retention> {
  return actIn(project, (context) => setRetention(context, policyFromForm(context, input)));
}

export async function placeHoldAction(project: string, input: unknown): Answer<Retention> {
  return actIn(project, (context) => placeHold(context, input));
}

export async function liftHoldAction(project: string): Answer<Retention> {
  return actIn(project, liftHold);
}

export async function previewErasureAction(project: string, input: unknown): Answer<Erasure> {
  return actIn(project, (context) => previewErasure(context, input));
}

export async function eraseAction(project: string, input: unknown): Answer<Erasure> {
  return actIn(project, (context) => erase(context, input));
}

export async function startRevealAction(project: string, input: unknown): Answer<void> {
  return actIn(project, (context) => startReveal(context, input));
}

export async function endRevealAction(project: string): Answer<void> {
  return actIn(project, endReveal);
}
