import { base64 } from "@scure/base";
import { and, eq } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { traces } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseEntry, type InclusionProof } from "@/lib/formats/log/proof";
import { checkNamed, conclude, type Examination } from "@/lib/formats/verification/result";
import { examineRecord } from "@/lib/formats/verification/verify";
import { findErasedRecord } from "@/lib/governance/erased-records";
import { isRevealing, maskBundle } from "@/lib/governance/personal-data";
import { orLogFault, type LogOwner } from "@/lib/log/log-rows";
import { proveInclusion } from "@/lib/log/prove";
import { NOT_AS_LOGGED } from "./audit-records";
import { packageText, requireRecord, requireRecordRow, saltOf } from "./record-rows";
import type { RecordSummary } from "./schemas";
import { trustedDocuments } from "./trusted-nodes";

export function proofIfAny(
  db: Queryable,
  owner: LogOwner,
  hash: string,
): Promise<{ value?: InclusionProof; fault?: string }> {
  return orLogFault(proveInclusion(db, owner, { kind: "record", hash }));
}

/** A CER package with its log proof, and the bundle inside it exactly as it was received. */
export async function getRecordPackage(context: ProjectContext, hash: string): Promise<string> {
  authorise(context, "read");
  const row = await requireRecord(context, hash);
  return packageText(row, (await proofIfAny(context.db, context, row.certificateHash)).value);
}

export async function getRecordProof(context: ProjectContext, hash: string): Promise<InclusionProof> {
  authorise(context, "read");
  const { certificateHash } =
    (await findErasedRecord(context, hash)) ?? (await requireRecordRow(context, hash));
  return proveInclusion(context.db, context, { kind: "record", hash: certificateHash });
}

export async function getRecordSummary(context: ProjectContext, hash: string): Promise<RecordSummary> {
  authorise(context, "read");
  return (await requireRecordRow(context, hash)).summary;
}

export interface StoredExamination extends Examination {
  summary: RecordSummary;
  /** Whether the trace that the record names has arrived. */
  hasTrace: boolean;
  /** Personal data in `record` is masked. The verdict is of the record as it is stored. */
  isMasked: boolean;
  proof: InclusionProof | undefined;
}

const storage = checkNamed("storedText", "Stored text");

/** Verifies the stored text afresh, so that an edit in the database shows on the record's page. */
export async function examineStoredRecord(context: ProjectContext, hash: string): Promise<StoredExamination> {
  authorise(context, "read");
  const row = await requireRecordRow(context, hash);
  const [{ value: proof, fault }, trusted, linked] = await Promise.all([
    proofIfAny(context.db, context, row.certificateHash),
    trustedDocuments(context),
    context.db.$count(
      traces,
      and(eq(traces.projectId, row.projectId), eq(traces.traceId, row.traceId ?? "")),
    ),
  ]);
  const { verification, record } = examineRecord(packageText(row, proof), {
    trusted,
    maxDepth: context.limits.jsonDepth,
  });

  const isAsLogged = proof && parseEntry(base64.decode(proof.entry))?.salt === saltOf(row);
  const stored = isAsLogged
    ? storage.pass("Every stored byte is as it was logged.")
    : storage.fail(fault ?? NOT_AS_LOGGED);
  const isMasked = row.hasPersonalData && !isRevealing(context);
  return {
    summary: row.summary,
    hasTrace: linked > 0,
    isMasked,
    proof,
    record:
      record && isMasked ? { hashed: maskBundle(record.hashed), whole: maskBundle(record.whole) } : record,
    verification: conclude({ ...verification, checks: [...verification.checks, stored] }),
  };
}
