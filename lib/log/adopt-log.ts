import { eq } from "drizzle-orm";
import { logs } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import type { NodeContext, ProjectAccess } from "@/lib/core/context";
import { isLogOf, parseCheckpoint } from "@/lib/formats/log/checkpoint";
import { lockLog } from "./append-entries";
import { brokenLog, signCheckpoint } from "./log-rows";
import { TreeAudit } from "./tree-audit";
import { walkLog } from "./walk-log";

/** After the signing keys were lost: signs the log as it stands, which vouches for all that is in it. */
export async function adoptLog(
  context: NodeContext & ProjectAccess,
): Promise<{ origin: string; size: number }> {
  authorise(context, "administer");
  const projectId = context.project.id;
  return inTransaction(context.db, async (tx) => {
    const stored = parseCheckpoint((await lockLog(tx, projectId)) ?? "");
    // A restored log must not fall back to the name that it had before.
    const isOurs = stored.ok && isLogOf(stored.value.origin, context.node.signer.nodeId, projectId);
    const origin = isOurs ? stored.value.origin : undefined;
    const audit = new TreeAudit(tx, projectId);
    for await (const entries of walkLog(tx, projectId)) await audit.add(entries);
    if (audit.findings.length > 0) throw brokenLog("its entries and its tree do not agree");

    const { checkpoint, key } = signCheckpoint(context, { ...audit.tree.head, origin });
    await tx.update(logs).set({ checkpoint }).where(eq(logs.projectId, projectId));
    return { origin: key.name, size: audit.tree.size };
  });
}
