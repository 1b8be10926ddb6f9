// What the holder of an invitation link can do. The link never opens an account that exists already.
import { and, eq, gt } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { invitations, projects, users } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ServerContext, StoreContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { lockMembers, setRole } from "./member-rows";
import { projectColumns } from "./project-rows";
import { InvitationToken, NewAccountInput, type OpenedInvitation, type User } from "./schemas";
import { readToken } from "./tokens";
import { insertUser } from "./user-rows";

/** Unknown, used, expired and revoked links all look the same. */
async function requireInvitation(db: Queryable, token: string) {
  const key = readToken("inv", token);
  const [found] = key
    ? await db
        .select({
          email: invitations.email,
          role: invitations.role,
          project: projectColumns,
          userId: users.id,
        })
        .from(invitations)
        .innerJoin(projects, eq(projects.id, invitations.projectId))
        .leftJoin(users, eq(users.email, invitations.email))
        .where(
          and(
            eq(invitations.projectId, key.projectId),
            eq(invitations.tokenHash, key.tokenHash),
            gt(invitations.expiresAt, new Date()),
          ),
        )
    : [];
  if (!found) throw new AppError("NOT_FOUND", "This invitation has been used, revoked or has expired.");
  return found;
}

export async function openInvitation({ db }: StoreContext, token: string): Promise<OpenedInvitation> {
  const { email, role, project, userId } = await requireInvitation(db, token);
  return { email, role, projectName: project.name, hasAccount: userId !== null };
}

/** Someone with an account must be signed in to it. Anyone else chooses a name and a password. */
export async function acceptInvitation(
  context: ServerContext,
  signedIn: User | undefined,
  input: unknown,
): Promise<{ slug: string; credentials?: { email: string; password: string } }> {
  const { token } = parseInput(InvitationToken, input);
  const { project } = await requireInvitation(context.db, token);
  return inTransaction(context.db, async (tx) => {
    await lockMembers(tx, project.id);
    const { email, role, userId } = await requireInvitation(tx, token);
    const account = userId === null ? { ...parseInput(NewAccountInput, input), email } : undefined;
    const id = account
      ? await insertUser(tx, { name: account.name, email, password: account.password })
      : signedIn?.id === userId && userId;
    if (!id) throw new AppError("UNAUTHORIZED", `Sign in as ${email} to accept this invitation.`);
    await setRole(tx, { node: context.node, project, actor: { kind: "user", id } }, { id, email }, role);
    return { slug: project.slug, credentials: account && { email, password: account.password } };
  });
}
