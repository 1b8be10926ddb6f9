"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { certifyFromForm } from "@/lib/records/certify-execution";

export async function certifyAction(project: string, input: unknown): Answer<{ certificateHash: string }> {
  return actIn(project, (context) => certifyFromForm(context, input));
}
