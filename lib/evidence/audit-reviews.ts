import { and, eq, inArray, isNull } from "drizzle-orm";
import { logEntries, reviews } from "@/db/schema";
import { envelopeHash } from "@/lib/formats/envelope/create";
import { verifyEnvelope } from "@/lib/formats/envelope/verify";
import { Review } from "@/lib/formats/evidence/review";
import type { Auditor } from "@/lib/log/auditors";
import type { AuditFinding } from "@/lib/log/schemas";
import { readEnvelopeText } from "./reviews";

function isAsLogged({
  envelopeText,
  envelopeHash: hash,
  certificateHash,
}: typeof reviews.$inferSelect): boolean {
  const result = verifyEnvelope(readEnvelopeText(envelopeText));
  return (
    result.valid &&
    envelopeHash(result.envelope) === hash &&
    Review.safeParse(result.envelope.payload).data?.certificateHash === certificateHash
  );
}

export const reviewAuditor: Auditor = {
  async check(db, entries, { projectId }) {
    const hashes = entries.map(({ hash }) => hash);
    const rows = await db
      .select()
      .from(reviews)
      .where(and(eq(reviews.projectId, projectId), inArray(reviews.envelopeHash, hashes)));
    return entries.flatMap(({ hash, index }): AuditFinding[] => {
      const stored = rows.filter((row) => row.envelopeHash === hash);
      if (stored.length === 0)
        return [
          {
            kind: "deleted",
            index,
            detail: `The sign-off ${hash} is in the log, but no longer in the database.`,
          },
        ];
      return stored
        .filter((row) => !isAsLogged(row))
        .map(({ certificateHash }) => ({
          kind: "edited",
          index,
          certificateHash,
          detail: `Its sign-off ${hash} is not the one that was logged.`,
        }));
    });
  },

  async findUnlogged(db, projectId) {
    const rows = await db
      .select({ certificateHash: reviews.certificateHash })
      .from(reviews)
      .leftJoin(
        logEntries,
        and(
          eq(logEntries.projectId, reviews.projectId),
          eq(logEntries.kind, "review"),
          eq(logEntries.hash, reviews.envelopeHash),
        ),
      )
      .where(and(eq(reviews.projectId, projectId), isNull(logEntries.index)));
    return rows.map((row) => ({
      kind: "unlogged",
      ...row,
      detail: "One of its sign-offs is in the database, but not in the log.",
    }));
  },
};
