import { and, eq } from "drizzle-orm";
import { records } from "@/db/schema";
import type { ProjectContext } from "@/lib/core/context";
import type { Attestation } from "@/lib/formats/cer/attestation";
import { signalsOf, type Bundle } from "@/lib/formats/cer/bundle";
import { digestKey } from "@/lib/formats/hash";
import { isObject, type JsonObject } from "@/lib/formats/json";
import { toStorable } from "@/lib/formats/text";
import { TraceId } from "@/lib/formats/traces/ids";
import type { RecordSummary } from "./schemas";

export interface StoredRecord {
  bundle: Bundle;
  attestation: Attestation;
}

export const summaryColumns = {
  certificateHash: records.certificateHash,
  executionId: records.executionId,
  provider: records.provider,
  model: records.model,
  inputPreview: records.inputPreview,
  signalCount: records.signalCount,
  traceId: records.traceId,
  attestedAt: records.attestedAt,
};

export function toRecordSummary(
  row: Omit<RecordSummary, "attestedAt"> & { attestedAt: Date },
): RecordSummary {
  return { ...row, attestedAt: row.attestedAt.toISOString() };
}

/** For a chat, what was said last; otherwise the input itself. */
function previewOf(input: unknown): string {
  const messages = isObject(input) ? input.messages : input;
  const last: unknown = Array.isArray(messages) ? messages.at(-1) : undefined;
  const shown = isObject(last) && typeof last.content === "string" ? last.content : (input ?? "");
  return typeof shown === "string" ? shown : JSON.stringify(shown);
}

/** Gives false, and writes nothing, if the hash or the executionId is known already. */
export async function insertRecord(
  { db, project }: ProjectContext,
  { bundle, attestation }: StoredRecord,
  source: { text: string; hashed: JsonObject },
): Promise<boolean> {
  const { snapshot } = bundle;
  const inserted = await db
    .insert(records)
    .values({
      projectId: project.id,
      certificateHash: bundle.certificateHash,
      executionKey: digestKey(snapshot.executionId),
      attestedAt: new Date(attestation.receipt.attestedAt),
      executionId: toStorable(snapshot.executionId, 200),
      provider: toStorable(snapshot.provider, 200),
      model: toStorable(snapshot.model, 200),
      inputPreview: toStorable(previewOf(snapshot.input), 160),
      signalCount: signalsOf(source.hashed).length,
      traceId: TraceId.safeParse(snapshot.traceId).data ?? null,
      bundleText: source.text,
      attestationText: JSON.stringify(attestation),
    })
    .onConflictDoNothing()
    .returning({ certificateHash: records.certificateHash });
  return inserted.length > 0;
}

export async function findByExecution(
  { db, project }: ProjectContext,
  executionId: string,
): Promise<StoredRecord | undefined> {
  const [row] = await db
    .select()
    .from(records)
    .where(and(eq(records.projectId, project.id), eq(records.executionKey, digestKey(executionId))));
  return (
    row && {
      bundle: JSON.parse(row.bundleText) as Bundle,
      attestation: JSON.parse(row.attestationText) as Attestation,
    }
  );
}
