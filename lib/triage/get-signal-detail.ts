import { and, eq } from "drizzle-orm";
import { sourcePayloads } from "@/db/schema";
import { can } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { getOperationalRow } from "@/lib/signals/get-signal";
import { toInboxEntry } from "@/lib/signals/list-operational-signals";
import { DocumentStore } from "./document-rows";
import type { SignalDetail } from "./schemas";

/** A payload holds names and addresses that its mapping leaves behind. */
async function payloadText(context: ProjectContext, key: string): Promise<string | null> {
  if (!can(context, "administer")) return null;
  const [row] = await context.db
    .select({ text: sourcePayloads.payloadText })
    .from(sourcePayloads)
    .where(and(eq(sourcePayloads.projectId, context.project.id), eq(sourcePayloads.key, key)));
  return row?.text ?? null;
}

export async function getSignalDetail(context: ProjectContext, id: string): Promise<SignalDetail> {
  const row = await getOperationalRow(context, id);
  const documents = new DocumentStore(context.db, context.project.id);
  const [cause] = await (row.rootCauseId
    ? documents.withIds("root-cause", [row.rootCauseId])
    : documents.relatedTo("root-cause", [id]));
  return {
    ...toInboxEntry(row),
    receivedText: row.payloadKey ? await payloadText(context, row.payloadKey) : row.signalText,
    rootCause: cause ? { id: cause.id, title: cause.title } : null,
  };
}
