import { and, eq, inArray } from "drizzle-orm";
import type { Transaction } from "@/db/client";
import { erasedRecords, publications, records, reviews, sealedSignals } from "@/db/schema";
import { digestKey } from "@/lib/formats/hash";
import { isObject, parseJson } from "@/lib/formats/json";
import { appendEntries, saltedEntry } from "@/lib/log/append-entries";
import type { LogOwner } from "@/lib/log/log-rows";
import { ITS_PUBLICATION } from "@/lib/records/record-rows";
import { entryErasureHash, ERASURE_KIND, recordErasureHash, type ErasedRow } from "./erasure-entries";

/** The verification envelope is left out, because it repeats part of the record. */
function receiptOf(attestationText: string): string {
  const parsed = parseJson(attestationText);
  const { receipt, signature } =
    parsed.ok && isObject(parsed.value) ? parsed.value : { receipt: null, signature: null };
  return JSON.stringify({ receipt, signature });
}

/** Leaves each record's hash, receipt and log entry. Its reviews and its published copy go with it. */
export async function removeRecords(
  tx: Transaction,
  owner: LogOwner,
  hashes: string[],
  cause: ErasedRow["cause"],
): Promise<void> {
  const projectId = owner.project.id;
  const ofThese = (table: typeof records | typeof reviews | typeof sealedSignals) =>
    and(eq(table.projectId, projectId), inArray(table.certificateHash, hashes));
  const { certificateHash, executionKey, runId, stepIndex, classification, attestationText } = records;
  const found = await tx
    .select({
      certificateHash,
      executionKey,
      runId,
      stepIndex,
      classification,
      attestationText,
      publishedAt: publications.publishedAt,
    })
    .from(records)
    .leftJoin(publications, ITS_PUBLICATION)
    .where(ofThese(records))
    .for("update", { of: records });
  if (found.length === 0) return;

  const erasedAt = new Date();
  const remains = found.map(({ attestationText: text, runId, ...kept }): ErasedRow => ({
    ...kept,
    projectId,
    runKey: runId === null ? null : digestKey(runId),
    receiptText: receiptOf(text),
    cause,
    erasedAt,
  }));
  const reviewed = await tx.delete(reviews).where(ofThese(reviews)).returning({ hash: reviews.envelopeHash });
  await tx.delete(sealedSignals).where(ofThese(sealedSignals));
  await tx.delete(records).where(ofThese(records));
  await tx.insert(erasedRecords).values(remains);

  const erasures = [
    ...remains.map(recordErasureHash),
    ...reviewed.map(({ hash }) => entryErasureHash({ kind: "review", hash })),
  ];
  await appendEntries(
    tx,
    owner,
    erasures.map((hash) => saltedEntry(ERASURE_KIND, hash)),
  );
}
