"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { certifyFromForm } from "@/lib/records/certify-execution";
import { publishRecord, unpublishRecord } from "@/lib/records/publish-record";
import type { Publication } from "@/lib/records/schemas";

export async function certifyAction(project: string, input: unknown): Answer<{ certificateHash: string }> {
  return actIn(project, (context) => certifyFromForm(context, input));
}

export async function publishAction(project: string, hash: string, input: unknown): Answer<Publication> {
  return actIn(project, (context) => publishRecord(context, String(hash), input));
}

export async function unpublishAction(project: string, hash: string): Answer<{ certificateHash: string }> {
  return actIn(project, (context) => unpublishRecord(context, String(hash)));
}
