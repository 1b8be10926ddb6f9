// What an outsider can do. The token is the authorisation, and it opens one trace and nothing else.
import { and, eq, sql } from "drizzle-orm";
import { shares } from "@/db/schema";
import { readToken } from "@/lib/access/tokens";
import type { StoreContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { openView, readOpening, type TraceView } from "@/lib/traces/trace-view";
import type { SharedTrace } from "./schemas";
import { isLive } from "./share-rows";

/** Unknown, expired and revoked links all look the same. */
async function requireLiveShare({ db }: StoreContext, token: string): Promise<typeof shares.$inferSelect> {
  const key = readToken("shr", token);
  const [share] = key
    ? await db
        .select()
        .from(shares)
        .where(and(eq(shares.projectId, key.projectId), eq(shares.tokenHash, key.tokenHash), isLive()))
    : [];
  if (!share) throw notFound("share link");
  return share;
}

/** The link decides on redaction; nothing that the outsider sends does. */
export async function viewSharedTrace(context: StoreContext, token: string): Promise<TraceView> {
  return openView(context.db, await requireLiveShare(context, token));
}

/** Counts as one view. */
export async function openSharedTrace(context: StoreContext, token: string): Promise<SharedTrace> {
  const share = await requireLiveShare(context, token);
  const opening = await readOpening(await openView(context.db, share));
  await context.db
    .update(shares)
    .set({ viewCount: sql`${shares.viewCount} + 1` })
    .where(and(eq(shares.projectId, share.projectId), eq(shares.id, share.id)));
  return { ...opening, redacted: share.redact, expiresAt: share.expiresAt.toISOString() };
}
