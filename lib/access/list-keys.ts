import { desc, eq } from "drizzle-orm";
import { apiKeys } from "@/db/schema";
import type { ProjectContext } from "@/lib/core/context";
import { authorise } from "./permissions";
import type { KeySummary } from "./schemas";

export async function listKeys(context: ProjectContext): Promise<KeySummary[]> {
  authorise(context, "administer");
  const rows = await context.db
    .select()
    .from(apiKeys)
    .where(eq(apiKeys.projectId, context.project.id))
    .orderBy(desc(apiKeys.createdAt));
  return rows.map(({ id, name, role, hint, createdAt, lastUsedAt, expiresAt, revokedAt }) => ({
    id,
    name,
    role,
    hint,
    createdAt: createdAt.toISOString(),
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
    expiresAt: expiresAt?.toISOString() ?? null,
    state: revokedAt ? "revoked" : expiresAt && expiresAt <= new Date() ? "expired" : "live",
  }));
}
