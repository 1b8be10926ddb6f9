import { hashPassword, verifyPassword } from "better-auth/crypto";
import { and, eq, ne } from "drizzle-orm";
import { accounts, sessions, users } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { AuditContext } from "@/lib/audit/record-audit";
import { OPERATOR, type StoreContext, type UserContext } from "@/lib/core/context";
import { invalidField } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { announceAccessChange } from "./access-changes";
import { recordForMember } from "./member-rows";
import { ChangePasswordInput, ResetPasswordInput, type User } from "./schemas";
import { CLIENT_ADDRESS_HEADER } from "./throttle";

/** Ends every other session, since whoever knew the old password may hold one. */
async function setPassword(
  context: StoreContext & Omit<AuditContext, "project">,
  user: User,
  password: string,
  keptSessionId = "",
): Promise<void> {
  const hash = await hashPassword(password);
  const action = context.actor.id === user.id ? "account.password-change" : "account.password-reset";
  await inTransaction(context.db, async (tx) => {
    await tx
      .update(accounts)
      .set({ password: hash, updatedAt: new Date() })
      .where(eq(accounts.userId, user.id));
    await tx.delete(sessions).where(and(eq(sessions.userId, user.id), ne(sessions.id, keptSessionId)));
    await announceAccessChange(tx, user.id);
    await recordForMember(tx, context, user.id, { action, subject: user.email });
  });
}

/** A wrong guess counts as a failed sign-in. */
export async function changePassword(context: UserContext, headers: Headers, input: unknown): Promise<void> {
  const { currentPassword, password } = parseInput(ChangePasswordInput, input);
  const { user, throttles } = context;
  const address = headers.get(CLIENT_ADDRESS_HEADER) ?? "";
  await throttles.signIn.count(address);
  const [account] = await context.db.select().from(accounts).where(eq(accounts.userId, user.id));
  if (!account?.password || !(await verifyPassword({ hash: account.password, password: currentPassword })))
    throw invalidField("currentPassword", "is wrong");
  await throttles.signIn.refund(address);
  const current = await context.auth.api.getSession({ headers });
  await setPassword(
    { ...context, actor: { kind: "user", id: user.id } },
    user,
    password,
    current?.session.id,
  );
}

/** Only the operator may: an account can belong to projects that one project's admin has no say in. */
export async function resetPasswordAsOperator(
  context: StoreContext & Pick<AuditContext, "node">,
  input: unknown,
): Promise<{ email: string }> {
  const { email, password } = parseInput(ResetPasswordInput, input);
  const [user] = await context.db.select().from(users).where(eq(users.email, email));
  if (!user) throw invalidField("email", "belongs to no account");
  await setPassword({ ...context, actor: OPERATOR }, user, password);
  return { email };
}
