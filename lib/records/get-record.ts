import { and, eq } from "drizzle-orm";
import { records, traces } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { normaliseHash } from "@/lib/formats/cer/bundle";
import { examineRecord, type Examination } from "@/lib/formats/verification/verify";
import { summaryColumns, toRecordSummary } from "./record-rows";
import type { RecordSummary } from "./schemas";

interface FoundRecord {
  summary: RecordSummary;
  /** Whether the trace that the record names has arrived. */
  hasTrace: boolean;
  /** A CER package, with the bundle inside it exactly as it was received. */
  packageText: string;
}

export async function getRecord(context: ProjectContext, hash: string): Promise<FoundRecord> {
  authorise(context, "read");
  const [row] = await context.db
    .select({
      summary: summaryColumns,
      bundle: records.bundleText,
      attestation: records.attestationText,
      trace: traces.traceId,
    })
    .from(records)
    .leftJoin(traces, and(eq(traces.projectId, records.projectId), eq(traces.traceId, records.traceId)))
    .where(
      and(eq(records.projectId, context.project.id), eq(records.certificateHash, normaliseHash(hash) ?? "")),
    );
  if (!row) throw notFound("record");
  return {
    summary: toRecordSummary(row.summary),
    hasTrace: row.trace !== null,
    packageText: `{"cer":${row.bundle},${row.attestation.slice(1)}`,
  };
}

/** Verifies the stored text afresh, so that an edit in the database shows on the record's page. */
export async function examineStoredRecord(
  context: ProjectContext,
  hash: string,
): Promise<FoundRecord & Examination> {
  const found = await getRecord(context, hash);
  const options = { trusted: [context.node.keyDocument], maxDepth: context.limits.jsonDepth };
  return { ...found, ...examineRecord(found.packageText, options) };
}
