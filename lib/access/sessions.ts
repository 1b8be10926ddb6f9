import { eq } from "drizzle-orm";
import { users } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ServerContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { requireDatabase } from "@/lib/core/health";
import { parseInput } from "@/lib/core/input";
import { announceAccessChange } from "./access-changes";
import { recordForMember } from "./member-rows";
import { SignInInput, type User } from "./schemas";

/** The `Set-Cookie` values that start or end a session. */
export type SessionCookies = string[];

export async function findSessionUser(context: ServerContext, headers: Headers): Promise<User | undefined> {
  if (!headers.has("cookie")) return undefined;
  try {
    const session = await context.auth.api.getSession({ headers });
    return session ? { id: session.user.id, name: session.user.name, email: session.user.email } : undefined;
  } catch (error) {
    // better-auth hides the cause of a failed query.
    await requireDatabase(context);
    throw error;
  }
}

/** A failure has no known actor, and an address without an account no project to be told in. */
async function recordSignIn(
  context: ServerContext,
  email: string,
  address: string,
  hasFailed: boolean,
): Promise<void> {
  const [user] = await context.db.select().from(users).where(eq(users.email, email));
  if (!user) return;
  const actor = hasFailed
    ? ({ kind: "anonymous", id: "anonymous" } as const)
    : ({ kind: "user", id: user.id } as const);
  const action = hasFailed ? "account.sign-in-failed" : "account.sign-in";
  await inTransaction(context.db, (tx) =>
    recordForMember(tx, { node: context.node, actor }, user.id, {
      action,
      subject: email,
      details: { address },
    }),
  );
}

/** The session's cookie is handed out only once the sign-in is in the audit trail. */
export async function signIn(
  context: ServerContext,
  address: string,
  input: unknown,
): Promise<SessionCookies> {
  const body = parseInput(SignInInput, input);
  await context.throttles.signIn.count(address);
  try {
    const { headers } = await context.auth.api.signInEmail({ body, returnHeaders: true });
    await context.throttles.signIn.refund(address);
    await recordSignIn(context, body.email, address, false);
    return headers.getSetCookie();
  } catch (error) {
    const isRefusal = error instanceof Error && "statusCode" in error && error.statusCode === 401;
    if (!isRefusal) throw error;
    await recordSignIn(context, body.email, address, true);
    throw new AppError("UNAUTHORIZED", "The email or the password is wrong.");
  }
}

export async function signOut(context: ServerContext, headers: Headers): Promise<SessionCookies> {
  const user = await findSessionUser(context, headers);
  const result = await context.auth.api.signOut({ headers, returnHeaders: true });
  if (user) await announceAccessChange(context.db, user.id);
  return result.headers.getSetCookie();
}
