import { onlyRow, type Transaction } from "@/db/client";
import { retention } from "@/db/schema";
import { byKind, type Retention } from "./schemas";

export function toRetention(row: typeof retention.$inferSelect | undefined): Retention {
  return {
    days: byKind((kind) => row?.[kind] ?? null),
    hold: row?.heldSince ? { since: row.heldSince.toISOString(), reason: row.holdReason ?? "" } : null,
  };
}

/** Makes the project's row if need be, and holds it: removals and changes to the rules take turns. */
export async function lockRetention(tx: Transaction, projectId: number): Promise<Retention> {
  const locked = await tx
    .insert(retention)
    .values({ projectId })
    .onConflictDoUpdate({ target: retention.projectId, set: { heldSince: retention.heldSince } })
    .returning();
  return toRetention(onlyRow(locked));
}
