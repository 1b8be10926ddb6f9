import { randomUUID } from "node:crypto";
import { and, desc, eq, gt } from "drizzle-orm";
import { invitations } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { recordAudit } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { errorFromProblems, notFound } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { lockMembers } from "./member-rows";
import { authorise } from "./permissions";
import { ById, DAY_MS, INVITATION_DAYS, InviteInput, type Invitation } from "./schemas";
import { issueToken } from "./tokens";

/** The link is returned this once, and replaces any earlier one for the same address. */
export async function invite(context: ProjectContext, input: unknown): Promise<{ id: string; url: string }> {
  authorise(context, "administer");
  const { email, role } = parseInput(InviteInput, input);
  const projectId = context.project.id;
  const { token, tokenHash } = issueToken("inv", projectId);
  const id = randomUUID();
  const expiresAt = new Date(Date.now() + INVITATION_DAYS * DAY_MS);
  await inTransaction(context.db, async (tx) => {
    if ((await lockMembers(tx, projectId)).some((member) => member.email === email))
      throw errorFromProblems("CONFLICT", [{ field: "email", reason: "belongs to a member already" }]);
    await tx
      .delete(invitations)
      .where(and(eq(invitations.projectId, projectId), eq(invitations.email, email)));
    await tx
      .insert(invitations)
      .values({ projectId, id, tokenHash, email, role, invitedBy: context.actor.id, expiresAt });
    await recordAudit(tx, context, { action: "member.invite", subject: email, details: { role } });
  });
  return { id, url: `${context.publicUrl}/invite/${token}` };
}

export async function listInvitations(context: ProjectContext): Promise<Invitation[]> {
  authorise(context, "administer");
  const rows = await context.db
    .select()
    .from(invitations)
    .where(and(eq(invitations.projectId, context.project.id), gt(invitations.expiresAt, new Date())))
    .orderBy(desc(invitations.expiresAt));
  return rows.map(({ id, email, role, expiresAt }) => ({
    id,
    email,
    role,
    expiresAt: expiresAt.toISOString(),
  }));
}

export async function revokeInvitation(context: ProjectContext, input: unknown): Promise<{ id: string }> {
  authorise(context, "administer");
  const { id } = parseInput(ById, input);
  return inTransaction(context.db, async (tx) => {
    const [revoked] = await tx
      .delete(invitations)
      .where(and(eq(invitations.projectId, context.project.id), eq(invitations.id, id)))
      .returning();
    if (!revoked) throw notFound("invitation");
    await recordAudit(tx, context, { action: "member.uninvite", subject: revoked.email });
    return { id };
  });
}
