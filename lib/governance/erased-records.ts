// What stays of an erased record, for members and, if it was published, for outsiders.
import { and, eq, isNotNull, lte, sql, type SQL } from "drizzle-orm";
import { arrayParam, type Queryable } from "@/db/client";
import { erasedRecords } from "@/db/schema";
import { authorise, clearance } from "@/lib/access/permissions";
import type { NodeContext, ProjectAccess, ProjectContext } from "@/lib/core/context";
import { AppError, errorFromProblems, notFound } from "@/lib/core/errors";
import { normaliseHash } from "@/lib/formats/cer/bundle";
import { isObject, parseJson } from "@/lib/formats/json";
import { PROOF_ONLY_TYPE } from "@/lib/formats/verification/examine-proof";
import { checkInclusion } from "@/lib/formats/verification/log-proof";
import { hasPassed } from "@/lib/formats/verification/result";
import { orLogFault } from "@/lib/log/log-rows";
import { proveInclusion } from "@/lib/log/prove";
import { ERASURE_KIND, recordErasureHash, type ErasedRow } from "./erasure-entries";
import type { ErasedRecord } from "./schemas";

/** The erasure's entry is proved against the signed checkpoint; that its row exists would show nothing. */
async function examine({ db, node }: NodeContext, row: ErasedRow): Promise<ErasedRecord> {
  const { certificateHash, cause } = row;
  const prove = async (kind: string, hash: string) =>
    (await orLogFault(proveInclusion(db, { node, project: { id: row.projectId } }, { kind, hash }))).value;
  const [erasure, logProof] = await Promise.all([
    prove(ERASURE_KIND, recordErasureHash(row)),
    prove("record", certificateHash),
  ]);
  const checks = erasure ? checkInclusion(erasure, [node.keyDocument]) : [];
  const receipt = parseJson(row.receiptText);
  return {
    certificateHash,
    state: hasPassed(checks, "logInclusion") ? "erased" : "deleted",
    cause,
    erasedAt: row.erasedAt.toISOString(),
    proof: {
      bundleType: PROOF_ONLY_TYPE,
      certificateHash,
      ...(receipt.ok && isObject(receipt.value) && receipt.value),
      logProof,
    },
  };
}

async function find(
  context: NodeContext,
  hash: string,
  condition: SQL | undefined,
): Promise<ErasedRecord | undefined> {
  const [row] = await context.db
    .select()
    .from(erasedRecords)
    .where(and(eq(erasedRecords.certificateHash, normaliseHash(hash) ?? ""), condition))
    .orderBy(erasedRecords.publishedAt)
    .limit(1);
  return row && examine(context, row);
}

export function visibleErasedRecords(context: ProjectAccess): SQL | undefined {
  return and(
    eq(erasedRecords.projectId, context.project.id),
    lte(erasedRecords.classification, clearance(context)),
  );
}

export async function findErasedRecord(
  context: ProjectContext,
  hash: string,
): Promise<ErasedRecord | undefined> {
  authorise(context, "read");
  return find(context, hash, visibleErasedRecords(context));
}

export async function getErasedRecord(context: ProjectContext, hash: string): Promise<ErasedRecord> {
  const erased = await findErasedRecord(context, hash);
  if (!erased) throw notFound("erased record");
  return erased;
}

/** Having been published is the authorisation. */
export function findErasedPublication(server: NodeContext, hash: string): Promise<ErasedRecord | undefined> {
  return find(server, hash, isNotNull(erasedRecords.publishedAt));
}

/** The answer to whoever asks for content that is not there. */
export function absenceOf(erased: ErasedRecord | undefined, thing: string): AppError {
  if (!erased) return notFound(thing);
  return erased.state === "erased"
    ? new AppError(
        "ERASED",
        `This record's content was erased at ${erased.erasedAt}. Its hash, receipt and log entry remain.`,
      )
    : new AppError(
        "LOG_BROKEN",
        "This record's content is gone, and the log shows no erasure of it. Run attestary audit.",
      );
}

/** Those of the execution keys whose records were erased. */
export async function erasedAmong(
  db: Queryable,
  projectId: number,
  executionKeys: string[],
): Promise<string[]> {
  const { executionKey } = erasedRecords;
  const rows = await db
    .select({ executionKey })
    .from(erasedRecords)
    .where(
      and(
        eq(erasedRecords.projectId, projectId),
        sql`${executionKey} = any(${arrayParam(executionKeys, "uuid")})`,
      ),
    );
  return rows.map((row) => row.executionKey);
}

/** Otherwise a retry or an import would bring back what was erased. */
export async function refuseIfErased(
  db: Queryable,
  projectId: number,
  records: { executionKey: string }[],
): Promise<void> {
  if (
    (
      await erasedAmong(
        db,
        projectId,
        records.map(({ executionKey }) => executionKey),
      )
    ).length > 0
  )
    throw errorFromProblems("ERASED", [
      { field: "executionId", reason: "belongs to a record that was erased" },
    ]);
}
