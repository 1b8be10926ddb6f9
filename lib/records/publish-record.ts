import { and, eq, isNotNull } from "drizzle-orm";
import { erasedRecords, publications } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { recordAudit } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { AppError, invalidField } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { AI_BUNDLE_TYPE } from "@/lib/formats/cer/bundle";
import { publicReseal } from "@/lib/formats/cer/redact";
import type { JsonObject } from "@/lib/formats/json";
import { findErasedRecord } from "@/lib/governance/erased-records";
import { signBundle } from "./attest-record";
import { examineStoredRecord } from "./get-record";
import { requireRecord, requireRecordRow } from "./record-rows";
import { PublishInput, type Publication } from "./schemas";

export function publicUrlOf(publicUrl: string, certificateHash: string): string {
  return `${publicUrl}/c/${encodeURIComponent(certificateHash)}`;
}

/** The server must not put its name to a copy of something that was edited in the database. */
async function requireVerified(
  context: ProjectContext,
  hash: string,
): Promise<JsonObject & { certificateHash: string }> {
  const { verification, record, summary } = await examineStoredRecord(context, hash);
  if (verification.verdict !== "verified" || !record) {
    throw new AppError(
      "CONFLICT",
      `Only a verified record can be passed on, and this one is not. ${verification.summary}`,
    );
  }
  return { ...record.hashed, certificateHash: summary.certificateHash };
}

function signedCopy(context: ProjectContext, original: JsonObject & { certificateHash: string }): string {
  if (original.bundleType !== AI_BUNDLE_TYPE)
    throw invalidField("mode", "cannot be redacted for this kind of record");
  const cer = publicReseal(original, new Date().toISOString());
  return JSON.stringify({ cer, ...signBundle(context, cer, original.certificateHash) });
}

/** A package without the prompt, input, output and signals, whose receipt names the original. */
export async function getRedactedCopy(context: ProjectContext, hash: string): Promise<string> {
  authorise(context, "share");
  return signedCopy(context, await requireVerified(context, hash));
}

/** Publishing again changes the mode. */
export async function publishRecord(
  context: ProjectContext,
  hash: string,
  input: unknown,
): Promise<Publication> {
  authorise(context, "share");
  const { mode } = parseInput(PublishInput, input);
  if (mode === "full") await requireRecord(context, hash);
  const original = await requireVerified(context, hash);
  const { certificateHash } = original;
  const shown = { mode, copyText: mode === "redacted" ? signedCopy(context, original) : null };
  await inTransaction(context.db, async (tx) => {
    await tx
      .insert(publications)
      .values({ projectId: context.project.id, certificateHash, ...shown })
      .onConflictDoUpdate({ target: [publications.projectId, publications.certificateHash], set: shown });
    await recordAudit(tx, context, { action: "record.publish", subject: certificateHash, details: { mode } });
  });
  return { certificateHash, mode, url: publicUrlOf(context.publicUrl, certificateHash) };
}

export async function unpublishRecord(
  context: ProjectContext,
  hash: string,
): Promise<{ certificateHash: string }> {
  authorise(context, "share");
  const erased = await findErasedRecord(context, hash);
  const { certificateHash } = erased ?? (await requireRecordRow(context, hash));
  const isThisOne = (table: typeof publications | typeof erasedRecords) =>
    and(
      eq(table.projectId, context.project.id),
      eq(table.certificateHash, certificateHash),
      isNotNull(table.publishedAt),
    );
  await inTransaction(context.db, async (tx) => {
    const { count } = await (erased
      ? tx.update(erasedRecords).set({ publishedAt: null }).where(isThisOne(erasedRecords))
      : tx.delete(publications).where(isThisOne(publications)));
    if (count > 0) await recordAudit(tx, context, { action: "record.withdraw", subject: certificateHash });
  });
  return { certificateHash };
}
