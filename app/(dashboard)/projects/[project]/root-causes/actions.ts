"use server";

import { actIn, type Answer } from "@/app/_request/act";
import type { Remediation, RootCause } from "@/lib/formats/signal-spec/documents";
import { advanceRemediation, advanceRootCause, createRemediation } from "@/lib/triage/advance";
import { createRootCause, groupSignals, setSignalStatus } from "@/lib/triage/change-signals";
import type { Changed } from "@/lib/triage/schemas";

export async function setStatusAction(project: string, input: unknown): Answer<Changed> {
  return actIn(project, (context) => setSignalStatus(context, input));
}

export async function groupAction(project: string, input: unknown): Answer<Changed> {
  return actIn(project, (context) => groupSignals(context, input));
}

export async function createRootCauseAction(project: string, input: unknown): Answer<RootCause> {
  return actIn(project, (context) => createRootCause(context, input));
}

export async function advanceRootCauseAction(project: string, input: unknown): Answer<RootCause> {
  return actIn(project, (context) => advanceRootCause(context, input));
}

export async function createRemediationAction(project: string, input: unknown): Answer<Remediation> {
  return actIn(project, (context) => createRemediation(context, input));
}

export async function advanceRemediationAction(project: string, input: unknown): Answer<Remediation> {
  return actIn(project, (context) => advanceRemediation(context, input));
}
