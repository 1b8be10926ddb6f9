"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { createShareFromForm } from "@/lib/shares/create-share";
import { revokeShare } from "@/lib/shares/revoke-share";
import type { CreatedShare } from "@/lib/shares/schemas";

export async function createShareAction(project: string, input: unknown): Answer<CreatedShare> {
  return actIn(project, (context) => createShareFromForm(context, input));
}

export async function revokeShareAction(project: string, input: unknown): Answer<{ id: string }> {
  return actIn(project, (context) => revokeShare(context, input));
}
