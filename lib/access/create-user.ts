import { eq } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import { users } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { AuditContext } from "@/lib/audit/record-audit";
import type { ProjectAccess, StoreContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { setRole } from "./member-rows";
import { authorise } from "./permissions";
import { CreateUserInput } from "./schemas";
import { insertUser } from "./user-rows";

/** Gives a person a role in the project. Someone who has an account already keeps their password. */
export async function createUser(
  context: StoreContext & ProjectAccess & AuditContext,
  input: unknown,
): Promise<{ email: string; existed: boolean }> {
  authorise(context, "administer");
  const { email, name, password, role } = parseInput(CreateUserInput, input);
  return inTransaction(context.db, async (tx) => {
    const newId = await insertUser(tx, { email, password, name: name ?? email.replace(/@.*/, "") });
    const userId = newId ?? onlyRow(await tx.select().from(users).where(eq(users.email, email))).id;
    await setRole(tx, context, { id: userId, email }, role);
    return { email, existed: newId === undefined };
  });
}
