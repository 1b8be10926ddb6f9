import { eq } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import { members, users } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectAccess, StoreContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { authorise } from "./permissions";
import { CreateUserInput } from "./schemas";
import { insertUser } from "./user-rows";

/** Gives a person a role in the project. Someone who has an account already keeps their password. */
export async function createUser(
  context: StoreContext & ProjectAccess,
  input: unknown,
): Promise<{ email: string; existed: boolean }> {
  authorise(context, "administer");
  const { email, name, password, role } = parseInput(CreateUserInput, input);
  return inTransaction(context.db, async (tx) => {
    const newId = await insertUser(tx, { email, password, name: name ?? email.replace(/@.*/, "") });
    const userId = newId ?? onlyRow(await tx.select().from(users).where(eq(users.email, email))).id;
    await tx
      .insert(members)
      .values({ projectId: context.project.id, userId, role })
      .onConflictDoUpdate({ target: [members.projectId, members.userId], set: { role } });
    return { email, existed: newId === undefined };
  });
}
