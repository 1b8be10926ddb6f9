"use server";

import { z } from "zod";
import { actIn, type Answer } from "@/app/_request/act";
import { unpublishRecord } from "@/lib/records/publish-record";

export async function withdrawRecordAction(
  project: string,
  input: unknown,
): Answer<{ certificateHash: string }> {
  const hash = z.object({ id: z.string() }).safeParse(input).data?.id ?? "";
  return actIn(project, (context) => unpublishRecord(context, hash));
}
