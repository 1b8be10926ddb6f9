import { and, eq } from "drizzle-orm";
import type { Transaction } from "@/db/client";
import { invitations, members, projects, users } from "@/db/schema";
import { recordAudit, type AuditContext, type NewEvent } from "@/lib/audit/record-audit";
import { AppError } from "@/lib/core/errors";
import { announceAccessChange } from "./access-changes";
import type { Member, MemberRole } from "./schemas";

export const memberColumns = { id: users.id, name: users.name, email: users.email, role: members.role };

/** Changes to a project's members take turns, so that two admins cannot each remove the other. */
export async function lockMembers(tx: Transaction, projectId: number): Promise<Member[]> {
  await tx.select().from(projects).where(eq(projects.id, projectId)).for("no key update");
  return tx
    .select(memberColumns)
    .from(members)
    .innerJoin(users, eq(users.id, members.userId))
    .where(eq(members.projectId, projectId));
}

/** The one way in which a membership begins, changes or, with no role, ends. */
export async function setRole(
  tx: Transaction,
  context: AuditContext,
  { id: userId, email }: Pick<Member, "id" | "email">,
  role: MemberRole | undefined,
): Promise<void> {
  const projectId = context.project.id;
  const all = await lockMembers(tx, projectId);
  const before = all.find(({ id }) => id === userId)?.role;
  if (before === role) return;
  if (before === "admin" && !all.some((other) => other.role === "admin" && other.id !== userId))
    throw new AppError("CONFLICT", `${email} is the only admin. Make someone else an admin first.`);

  await tx.delete(members).where(and(eq(members.projectId, projectId), eq(members.userId, userId)));
  if (role) await tx.insert(members).values({ projectId, userId, role });
  // A link that they made, or were sent, would be a way back to what they have lost.
  for (const whose of [eq(invitations.invitedBy, userId), eq(invitations.email, email)])
    await tx.delete(invitations).where(and(eq(invitations.projectId, projectId), whose));
  await announceAccessChange(tx, userId);

  const change: Omit<NewEvent, "subject"> = !before
    ? { action: "member.add", details: { role } }
    : role
      ? { action: "member.role", details: { from: before, to: role } }
      : { action: "member.remove", details: { role: before } };
  await recordAudit(tx, context, { ...change, subject: email });
}

/** An account belongs to no one project, so what happens to it is told in each of the person's. */
export async function recordForMember(
  tx: Transaction,
  context: Omit<AuditContext, "project">,
  userId: string,
  event: NewEvent,
): Promise<void> {
  const theirs = await tx
    .select({ id: members.projectId })
    .from(members)
    .where(eq(members.userId, userId))
    .orderBy(members.projectId);
  for (const project of theirs) await recordAudit(tx, { ...context, project }, event);
}
