import { and, eq } from "drizzle-orm";
import { apiKeys } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { recordAudit } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { announceAccessChange } from "./access-changes";
import { authorise } from "./permissions";
import { ById } from "./schemas";

export async function revokeKey(context: ProjectContext, input: unknown): Promise<{ id: string }> {
  authorise(context, "administer");
  const { id } = parseInput(ById, input);
  const isThisOne = and(eq(apiKeys.projectId, context.project.id), eq(apiKeys.id, id));
  return inTransaction(context.db, async (tx) => {
    const [key] = await tx.select().from(apiKeys).where(isThisOne).for("update");
    if (!key) throw notFound("key");
    if (key.revokedAt) return { id };
    await tx.update(apiKeys).set({ revokedAt: new Date() }).where(isThisOne);
    await announceAccessChange(tx, key.id);
    await recordAudit(tx, context, {
      action: "key.revoke",
      subject: key.name,
      details: { role: key.role, id },
    });
    return { id };
  });
}
