"use server";

import { act, actIn } from "@/app/_request/act";
import { userContext } from "@/app/_request/context";
import type { ActionResult } from "@/components/forms/action-result";
import { createKey } from "@/lib/access/create-key";
import { createProject } from "@/lib/access/create-project";
import { revokeKey } from "@/lib/access/revoke-key";
import { certifyFromForm } from "@/lib/records/certify-execution";
import { loadSampleForUser } from "@/lib/sample/load-sample";
import { createShareFromForm } from "@/lib/shares/create-share";
import { revokeShare } from "@/lib/shares/revoke-share";
import type { CreatedShare } from "@/lib/shares/schemas";
import { submitObservation, type SubmittedObservation } from "@/lib/signals/submit-observation";

type Result<Data> = Promise<ActionResult<Data>>;

export async function createProjectAction(input: unknown): Result<{ slug: string }> {
  return act(async () => createProject(await userContext(), input));
}

export async function loadSampleAction(): Result<{ slug: string }> {
  return act(async () => loadSampleForUser(await userContext()));
}

export async function createKeyAction(project: string, input: unknown): Result<{ key: string }> {
  return actIn(project, (context) => createKey(context, input));
}

export async function revokeKeyAction(project: string, input: unknown): Result<{ id: string }> {
  return actIn(project, (context) => revokeKey(context, input));
}

export async function submitObservationAction(project: string, input: unknown): Result<SubmittedObservation> {
  return actIn(project, (context) => submitObservation(context, input));
}

export async function certifyAction(project: string, input: unknown): Result<{ certificateHash: string }> {
  return actIn(project, (context) => certifyFromForm(context, input));
}

export async function createShareAction(project: string, input: unknown): Result<CreatedShare> {
  return actIn(project, (context) => createShareFromForm(context, input));
}

export async function revokeShareAction(project: string, input: unknown): Result<{ id: string }> {
  return actIn(project, (context) => revokeShare(context, input));
}
