import { randomUUID } from "node:crypto";
import { shares } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { issueToken } from "@/lib/access/tokens";
import { recordAudit } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { requireTrace } from "@/lib/traces/trace-rows";
import { CreateShareInput, ShareForm, type CreatedShare } from "./schemas";

/** The link is returned this once; only its hash is kept. */
export async function createShare(context: ProjectContext, input: unknown): Promise<CreatedShare> {
  authorise(context, "share");
  const { expiresInSeconds, redact, ...wanted } = parseInput(CreateShareInput, input);
  const { projectId, traceId } = await requireTrace(context.db, { ...wanted, projectId: context.project.id });

  const id = randomUUID();
  const { token, tokenHash } = issueToken("shr", projectId);
  const expiresAt = new Date(Date.now() + expiresInSeconds * 1000);
  await inTransaction(context.db, async (tx) => {
    await tx.insert(shares).values({ projectId, id, tokenHash, traceId, redact, expiresAt });
    const details = { redact, expiresAt: expiresAt.toISOString(), id };
    await recordAudit(tx, context, { action: "share.create", subject: traceId, details });
  });
  return { id, url: `${context.publicUrl}/s/${token}`, expiresAt: expiresAt.toISOString() };
}

export async function createShareFromForm(context: ProjectContext, input: unknown): Promise<CreatedShare> {
  authorise(context, "share");
  return createShare(context, parseInput(ShareForm, input));
}
