// What an outsider can do. The token is the authorisation, and it opens one trace and nothing else.
import { and, eq, sql } from "drizzle-orm";
import { shares } from "@/db/schema";
import { readToken } from "@/lib/access/tokens";
import type { StoreContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { redactName, redactSpan } from "@/lib/formats/traces/redact";
import type { SpanDetail } from "@/lib/formats/traces/span-views";
import { readOutline, readSpan } from "@/lib/traces/trace-rows";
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

/** Counts as one view. */
export async function openSharedTrace(context: StoreContext, token: string): Promise<SharedTrace> {
  const share = await requireLiveShare(context, token);
  const { trace, spans } = await readOutline(context.db, share);
  await context.db
    .update(shares)
    .set({ viewCount: sql`${shares.viewCount} + 1` })
    .where(and(eq(shares.projectId, share.projectId), eq(shares.id, share.id)));

  const shown = <Named extends { name: string }>(named: Named): Named =>
    share.redact ? { ...named, name: redactName(named.name) } : named;
  return {
    trace: shown(trace),
    spans: spans.map(shown),
    redacted: share.redact,
    expiresAt: share.expiresAt.toISOString(),
  };
}

export async function getSharedSpan(
  context: StoreContext,
  ids: { token: string; spanId: string },
): Promise<SpanDetail> {
  const share = await requireLiveShare(context, ids.token);
  const span = await readSpan(context.db, share, ids.spanId);
  return share.redact ? redactSpan(span) : span;
}
