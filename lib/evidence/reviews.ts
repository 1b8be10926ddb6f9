import { and, desc, eq } from "drizzle-orm";
import { records, reviews } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { nameOfActor } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { canonicalJson } from "@/lib/formats/cer/canonical";
import { ON_BEHALF, REVIEW_TYPE, type Review, type SignOff } from "@/lib/formats/evidence/review";
import { isObject, parseJson, type JsonObject } from "@/lib/formats/json";
import { examineReviews } from "@/lib/formats/verification/examine-reviews";
import { orLogFault } from "@/lib/log/log-rows";
import { proveInclusion } from "@/lib/log/prove";
import { requireRecordRow } from "@/lib/records/record-rows";
import { logEnvelope, signEnvelope } from "./logged-envelopes";
import { ReviewInput } from "./schemas";

/** A record's page verifies its whole chain each time. */
const MOST_REVIEWS = 200;

const ofRecord = ({ project }: ProjectContext, certificateHash: string) =>
  and(eq(reviews.projectId, project.id), eq(reviews.certificateHash, certificateHash));

/** Text that was spoiled in the database gives an empty object, which then fails verification. */
export function readEnvelopeText(text: string): JsonObject {
  const parsed = parseJson(text);
  return parsed.ok && isObject(parsed.value) ? parsed.value : {};
}

/** Oldest first, each with its log proof. For a caller that has found the record. */
export async function readReviewEnvelopes(
  context: ProjectContext,
  certificateHash: string,
): Promise<JsonObject[]> {
  const rows = await context.db
    .select()
    .from(reviews)
    .where(ofRecord(context, certificateHash))
    .orderBy(reviews.position);
  const envelopes: JsonObject[] = [];
  for (const { envelopeHash: hash, envelopeText } of rows) {
    const { value: logProof } = await orLogFault(
      proveInclusion(context.db, context, { kind: "review", hash }),
    );
    envelopes.push({ ...readEnvelopeText(envelopeText), logProof });
  }
  return envelopes;
}

/** Verified afresh, so that an edit in the database shows. */
export async function listReviews(context: ProjectContext, hash: string): Promise<SignOff[]> {
  authorise(context, "read");
  const { certificateHash } = await requireRecordRow(context, hash);
  const { keyDocument } = context.node;
  const envelopes = await readReviewEnvelopes(context, certificateHash);
  const isOurs = (signature: unknown): boolean =>
    isObject(signature) &&
    (keyDocument.envelopeKeys ?? []).some(({ publicKey }) => publicKey === signature.publicKey);
  return examineReviews(envelopes, [keyDocument]).map((signOff, position) => {
    const isForeign = !isOurs(envelopes[position]?._signature) || signOff.certificateHash !== certificateHash;
    return {
      ...signOff,
      fault: signOff.fault ?? (isForeign ? "This server did not sign it for this record." : null),
    };
  });
}

/** Saying again what one has just said adds nothing, so a retry is harmless. */
export async function addReview(
  context: ProjectContext,
  hash: string,
  input: unknown,
): Promise<{ hash: string }> {
  authorise(context, "read");
  authorise(context, "write");
  const { decision, comment } = parseInput(ReviewInput, input);
  const { projectId, certificateHash } = await requireRecordRow(context, hash);

  return inTransaction(context.db, async (tx) => {
    // Reviewers of one record take turns, so that its chain cannot fork.
    const locked = await tx
      .select({ projectId: records.projectId })
      .from(records)
      .where(and(eq(records.projectId, projectId), eq(records.certificateHash, certificateHash)))
      .for("no key update");
    if (locked.length === 0) throw new AppError("ERASED", "This record has just been erased.");
    const [last] = await tx
      .select()
      .from(reviews)
      .where(ofRecord(context, certificateHash))
      .orderBy(desc(reviews.position))
      .limit(1);
    const reviewer = { kind: context.actor.kind, name: await nameOfActor(tx, context) };
    const review: Review = {
      type: REVIEW_TYPE,
      certificateHash,
      decision,
      comment,
      reviewer,
      notice: ON_BEHALF,
    };
    if (
      last &&
      canonicalJson(readEnvelopeText(last.envelopeText).payload ?? null) === canonicalJson(review)
    ) {
      return { hash: last.envelopeHash };
    }
    const position = (last?.position ?? -1) + 1;
    if (position >= MOST_REVIEWS)
      throw new AppError("CONFLICT", `A record takes at most ${MOST_REVIEWS} sign-offs.`);

    const signed = signEnvelope(context, review, last?.envelopeHash);
    await tx.insert(reviews).values({
      projectId,
      certificateHash,
      position,
      envelopeHash: signed.hash,
      envelopeText: JSON.stringify(signed.envelope),
    });
    await logEnvelope(tx, context, { kind: "review", hash: signed.hash });
    return { hash: signed.hash };
  });
}
