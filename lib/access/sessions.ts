import type { ServerContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { requireDatabase } from "@/lib/core/health";
import { parseInput } from "@/lib/core/input";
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
    return headers.getSetCookie();
  } catch (error) {
    const isRefusal = error instanceof Error && "statusCode" in error && error.statusCode === 401;
    throw isRefusal ? new AppError("UNAUTHORIZED", "The email or the password is wrong.") : error;
  }
}

export async function signOut(context: ServerContext, headers: Headers): Promise<SessionCookies> {
  const result = await context.auth.api.signOut({ headers, returnHeaders: true });
  return result.headers.getSetCookie();
}
