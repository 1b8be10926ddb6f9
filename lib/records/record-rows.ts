import { and, eq, lte, type SQL } from "drizzle-orm";
import { publications, records } from "@/db/schema";
import { clearance } from "@/lib/access/permissions";
import type { ProjectAccess, ProjectContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { normaliseHash } from "@/lib/formats/cer/bundle";
import { sha256Hex } from "@/lib/formats/hash";
import type { InclusionProof } from "@/lib/formats/log/proof";
import { absenceOf, findErasedRecord } from "@/lib/governance/erased-records";
import { isRevealing } from "@/lib/governance/personal-data";
import type { RecordSummary } from "./schemas";

export type RecordRow = typeof records.$inferSelect;
export type RecordTexts = Pick<RecordRow, "bundleText" | "attestationText">;

/** Every read of records starts here, so that classification is enforced in one place. */
export function visibleRecords(context: ProjectAccess): SQL | undefined {
  return and(eq(records.projectId, context.project.id), lte(records.classification, clearance(context)));
}

export const ITS_PUBLICATION = and(
  eq(publications.projectId, records.projectId),
  eq(publications.certificateHash, records.certificateHash),
);

/** For a query that joins `publications` on `ITS_PUBLICATION`. */
export const summaryColumns = {
  certificateHash: records.certificateHash,
  executionId: records.executionId,
  provider: records.provider,
  model: records.model,
  inputPreview: records.inputPreview,
  signalCount: records.signalCount,
  classification: records.classification,
  traceId: records.traceId,
  spanId: records.spanId,
  runId: records.runId,
  stepIndex: records.stepIndex,
  prevStepHash: records.prevStepHash,
  attestedAt: records.attestedAt,
  published: publications.mode,
};

export function toRecordSummary(
  row: Omit<RecordSummary, "attestedAt"> & { attestedAt: Date },
): RecordSummary {
  return { ...row, attestedAt: row.attestedAt.toISOString() };
}

/** Its texts may hold personal data: whoever calls this must mask them, or leave them out. */
export async function requireRecordRow(
  context: ProjectContext,
  hash: string,
): Promise<RecordRow & { summary: RecordSummary }> {
  const [found] = await context.db
    .select({ row: records, summary: summaryColumns })
    .from(records)
    .leftJoin(publications, ITS_PUBLICATION)
    .where(and(visibleRecords(context), eq(records.certificateHash, normaliseHash(hash) ?? "")));
  if (!found) throw absenceOf(await findErasedRecord(context, hash), "record");
  return { ...found.row, summary: toRecordSummary(found.summary) };
}

/** For passing a record on whole. Masking would break its hash, so one with personal data needs a reveal. */
export async function requireRecord(
  context: ProjectContext,
  hash: string,
): Promise<RecordRow & { summary: RecordSummary }> {
  const row = await requireRecordRow(context, hash);
  if (row.hasPersonalData && !isRevealing(context)) {
    throw new AppError(
      "FORBIDDEN",
      "This record seals personal data, so it is given out whole only once an admin reveals it (reveal=true). A redacted copy needs no reveal.",
    );
  }
  return row;
}

/** Spliced as text, so that the bundle inside stays exactly as it was received. */
export function packageText({ bundleText, attestationText }: RecordTexts, logProof?: InclusionProof): string {
  const proof = logProof ? `,"logProof":${JSON.stringify(logProof)}` : "";
  return `{"cer":${bundleText},${attestationText.slice(1, -1)}${proof}}`;
}

/**
 * The salt of a record's log entry. The nonce makes it unguessable, and the texts make the log commit to
 * every stored byte, so that an edit shows even where the certificate hash does not reach.
 */
export function saltOf({
  nonce,
  attestedAt,
  bundleText,
  attestationText,
}: RecordTexts & Pick<RecordRow, "nonce" | "attestedAt">): string {
  return sha256Hex([nonce, attestedAt.getTime(), sha256Hex(bundleText), attestationText].join("\n")).slice(
    0,
    32,
  );
}
