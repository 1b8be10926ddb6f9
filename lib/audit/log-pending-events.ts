import { and, eq, inArray } from "drizzle-orm";
import { auditEvents } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { NodeContext } from "@/lib/core/context";
import { lockLog } from "@/lib/log/append-entries";
import { orLogFault } from "@/lib/log/log-rows";
import { EVENT_KINDS, logEvents } from "./event-rows";

const BATCH = 1000;

/** Gives their entries to the events that were written while the log could not be signed. */
export async function logPendingEvents({ db, node }: NodeContext): Promise<void> {
  const isPending = eq(auditEvents.isPending, true);
  for (const project of await db
    .selectDistinct({ id: auditEvents.projectId })
    .from(auditEvents)
    .where(isPending)) {
    const inProject = eq(auditEvents.projectId, project.id);
    const logged = inTransaction(db, async (tx) => {
      await lockLog(tx, project.id);
      const rows = await tx
        .select()
        .from(auditEvents)
        .where(and(inProject, isPending))
        .orderBy(auditEvents.id)
        .limit(BATCH);
      if (rows.length === 0) return;
      const hashes = rows.map(({ hash }) => hash);
      await tx
        .update(auditEvents)
        .set({ isPending: false })
        .where(and(inProject, inArray(auditEvents.hash, hashes)));
      await logEvents(tx, { node, project }, EVENT_KINDS.late, hashes);
    });
    await orLogFault(logged);
  }
}
