import { inTransaction } from "@/db/transaction";
import { authorise, clearance } from "@/lib/access/permissions";
import { recordAudit } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { tooLarge } from "@/lib/core/limits";
import { signalsOf } from "@/lib/formats/cer/bundle";
import { runOfTrace } from "@/lib/formats/evidence/call-record";
import { packPayload, type PartList, type Parts } from "@/lib/formats/evidence/pack";
import { referenceKey } from "@/lib/formats/evidence/signals";
import type { JsonObject } from "@/lib/formats/json";
import { toSpanDetail } from "@/lib/formats/traces/span-views";
import { getErasedRecord } from "@/lib/governance/erased-records";
import { proveInclusion } from "@/lib/log/prove";
import { examineStoredRecord, getRecordPackage } from "@/lib/records/get-record";
import { listTraceRecords } from "@/lib/records/list-records";
import { viewTrace } from "@/lib/traces/get-trace";
import { readAllSpans, readSummary } from "@/lib/traces/trace-view";
import { listErasedSteps } from "./erased-steps";
import { logEnvelope, signEnvelope } from "./logged-envelopes";
import { listReviews, readReviewEnvelopes } from "./reviews";
import { findSealedOriginals, listTraceSignals, type LinkedSignal } from "./signal-links";

/** Of records, and of signals sent with the trace. */
const MOST_PARTS = 10_000;

function refuseToSign(what: string, reason: string): AppError {
  return new AppError(
    "CONFLICT",
    `No pack is made, because ${what} fails verification. ${reason} Run attestary audit.`,
  );
}

async function gatherParts(
  context: ProjectContext,
  traceId: string,
): Promise<Parts & { trace: { traceId: string } }> {
  const view = await viewTrace(context, traceId);
  const parts = { trace: readSummary(view), spans: [], records: [], signals: [], reviews: [] } as Record<
    PartList,
    unknown[]
  > & {
    trace: { traceId: string };
  };
  let size = 0;
  const add = (list: PartList, part: unknown): void => {
    size += Buffer.byteLength(JSON.stringify(part));
    if (size > context.limits.bodyBytes) throw tooLarge("The evidence pack", context.limits, "bodyBytes");
    parts[list].push(part);
  };
  const packed = new Set<string>();
  const addSignal = ({ reference, ...signal }: LinkedSignal): void => {
    if (!packed.has(referenceKey(reference))) add("signals", signal);
    packed.add(referenceKey(reference));
  };

  const records = await listTraceRecords(context, view.row.traceId, MOST_PARTS + 1);
  const sent = await listTraceSignals(context, traceId, MOST_PARTS);
  if (records.length > MOST_PARTS || sent.hasMore) {
    throw new AppError(
      "PAYLOAD_TOO_LARGE",
      `An evidence pack takes at most ${MOST_PARTS} records, and as many signals.`,
    );
  }
  for await (const batch of readAllSpans(view)) for (const span of batch) add("spans", toSpanDetail(span));
  sent.items.forEach(addSignal);

  for (const { certificateHash } of records) {
    // The server must not lend its key to what was written into the database.
    const { verification, record, isMasked } = await examineStoredRecord(context, certificateHash);
    if (isMasked) {
      throw new AppError(
        "FORBIDDEN",
        `Record ${certificateHash} seals personal data, so only an admin who reveals it can pack this trace (Reveal, reveal=true or --reveal).`,
      );
    }
    if (verification.verdict === "failed")
      throw refuseToSign(`record ${certificateHash}`, verification.summary);
    const spoiled = (await listReviews(context, certificateHash)).find(({ fault }) => fault);
    if (spoiled) throw refuseToSign(`a sign-off of record ${certificateHash}`, spoiled.fault ?? "");

    add("records", JSON.parse(await getRecordPackage(context, certificateHash)));
    for (const review of await readReviewEnvelopes(context, certificateHash)) add("reviews", review);
    for (const original of await findSealedOriginals(context, signalsOf(record?.hashed ?? {})))
      if (original) addSignal(original);
  }
  // Without its proof, the gap that an erased record leaves in the run would look like tampering.
  for (const { certificateHash } of await listErasedSteps(context, runOfTrace(view.row.traceId))) {
    const { state, proof } = await getErasedRecord(context, certificateHash);
    if (state !== "erased")
      throw refuseToSign(`record ${certificateHash}`, "The log shows no erasure of it.");
    add("records", proof);
  }
  return parts;
}

/** Holds what the caller may see. The server keeps only its hash, in the log. */
export async function createPack(context: ProjectContext, traceId: string): Promise<JsonObject> {
  authorise(context, "share");
  const parts = await gatherParts(context, traceId);
  const payload = packPayload({ project: context.project.slug, clearance: clearance(context) }, parts);
  const { envelope, hash } = signEnvelope(context, payload);
  const entry = { kind: "pack", hash } as const;
  await inTransaction(context.db, async (tx) => {
    await logEnvelope(tx, context, entry);
    await recordAudit(tx, context, {
      action: "export.pack",
      subject: parts.trace.traceId,
      details: { pack: hash },
    });
  });
  return { ...envelope, logProof: await proveInclusion(context.db, context, entry) };
}
