import { inTransaction } from "@/db/transaction";
import { recordAudit, type AuditContext } from "@/lib/audit/record-audit";
import type { ProjectAccess, StoreContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { insertKey } from "./key-rows";
import { authorise } from "./permissions";
import { CreateKeyInput, DAY_MS } from "./schemas";

/** The key is returned this once; only its hash is kept. */
export async function createKey(
  context: StoreContext & ProjectAccess & AuditContext,
  input: unknown,
): Promise<{ id: string; key: string }> {
  authorise(context, "administer");
  const { name, role, expiresInDays } = parseInput(CreateKeyInput, input);
  const expiresAt = expiresInDays === undefined ? null : new Date(Date.now() + expiresInDays * DAY_MS);
  return inTransaction(context.db, async (tx) => {
    const created = await insertKey(tx, { projectId: context.project.id, name, role, expiresAt });
    const details = { role, expiresAt: expiresAt?.toISOString(), id: created.id };
    await recordAudit(tx, context, { action: "key.create", subject: name, details });
    return created;
  });
}
