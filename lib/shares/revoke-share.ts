import { and, eq } from "drizzle-orm";
import { shares } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { ById } from "@/lib/access/schemas";
import { recordAudit } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";

export async function revokeShare(context: ProjectContext, input: unknown): Promise<{ id: string }> {
  authorise(context, "share");
  const id = ById.safeParse(input).data?.id;
  if (!id) throw notFound("share link");
  const isThisOne = and(eq(shares.projectId, context.project.id), eq(shares.id, id));
  return inTransaction(context.db, async (tx) => {
    const [share] = await tx.select().from(shares).where(isThisOne).for("update");
    if (!share) throw notFound("share link");
    if (share.revokedAt) return { id };
    await tx.update(shares).set({ revokedAt: new Date() }).where(isThisOne);
    await recordAudit(tx, context, { action: "share.revoke", subject: share.traceId, details: { id } });
    return { id };
  });
}
