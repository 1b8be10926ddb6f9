import { and, eq, sql } from "drizzle-orm";
import { shares } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import { ById } from "@/lib/access/schemas";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";

export async function revokeShare(context: ProjectContext, input: unknown): Promise<{ id: string }> {
  authorise(context, "share");
  const id = ById.safeParse(input).data?.id;
  const [revoked] = id
    ? await context.db
        .update(shares)
        .set({ revokedAt: sql`coalesce(${shares.revokedAt}, now())` })
        .where(and(eq(shares.projectId, context.project.id), eq(shares.id, id)))
        .returning({ id: shares.id })
    : [];
  if (!revoked) throw notFound("share link");
  return revoked;
}
