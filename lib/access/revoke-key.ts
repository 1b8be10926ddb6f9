import { and, eq, sql } from "drizzle-orm";
import { apiKeys } from "@/db/schema";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { authorise } from "./permissions";
import { ById } from "./schemas";

export async function revokeKey(context: ProjectContext, input: unknown): Promise<{ id: string }> {
  authorise(context, "administer");
  const { id } = parseInput(ById, input);
  const [revoked] = await context.db
    .update(apiKeys)
    .set({ revokedAt: sql`coalesce(${apiKeys.revokedAt}, now())` })
    .where(and(eq(apiKeys.projectId, context.project.id), eq(apiKeys.id, id)))
    .returning({ id: apiKeys.id });
  if (!revoked) throw notFound("key");
  return revoked;
}
