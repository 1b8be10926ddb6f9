import { and, desc, eq } from "drizzle-orm";
import { shares } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { requireTrace } from "@/lib/traces/trace-rows";
import type { ShareSummary } from "./schemas";
import { isLive } from "./share-rows";

/** The links that open this trace now, newest first. */
export async function listShares(context: ProjectContext, traceId: string): Promise<ShareSummary[]> {
  authorise(context, "share");
  const trace = await requireTrace(context.db, { projectId: context.project.id, traceId });
  const rows = await context.db
    .select({
      id: shares.id,
      redact: shares.redact,
      viewCount: shares.viewCount,
      expiresAt: shares.expiresAt,
    })
    .from(shares)
    .where(and(eq(shares.projectId, trace.projectId), eq(shares.traceId, trace.traceId), isLive()))
    .orderBy(desc(shares.createdAt));
  return rows.map((row) => ({ ...row, expiresAt: row.expiresAt.toISOString() }));
}
