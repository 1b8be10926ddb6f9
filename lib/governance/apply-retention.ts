import { isNull } from "drizzle-orm";
import { retention } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { recordAudit } from "@/lib/audit/record-audit";
import { OPERATOR, type NodeContext, type ServerContext } from "@/lib/core/context";
import { toAppError } from "@/lib/core/errors";
import { cutoffFor, EXPIRY } from "./expiry";
import { lockRetention } from "./retention-rows";
import { RETAINED_KINDS, type RetainedKind } from "./schemas";

/** The rules are read again for each batch, so that a hold or a longer period stops a run at once. */
function removeBatch({ db, node }: NodeContext, projectId: number, kind: RetainedKind): Promise<number> {
  const owner = { node, project: { id: projectId }, actor: OPERATOR };
  return inTransaction(db, async (tx) => {
    const {
      days: { [kind]: days },
      hold,
    } = await lockRetention(tx, projectId);
    if (hold || days === null) return 0;
    const count = await EXPIRY[kind].removeBatch(tx, owner, cutoffFor(days));
    if (count > 0)
      await recordAudit(tx, owner, {
        action: "retention.run",
        subject: kind,
        details: { count, olderThanDays: days },
      });
    return count;
  });
}

/** Removes what has expired, in every project. A fault in one does not hold up the others. */
export async function applyRetention(context: ServerContext, stopping?: AbortSignal): Promise<void> {
  for (const policy of await context.db.select().from(retention).where(isNull(retention.heldSince))) {
    for (const kind of RETAINED_KINDS.filter((one) => policy[one] !== null)) {
      try {
        while (!stopping?.aborted && (await removeBatch(context, policy.projectId, kind)) > 0);
      } catch (error) {
        toAppError(error, context.log);
      }
    }
  }
}
