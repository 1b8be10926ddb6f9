import { randomUUID } from "node:crypto";
import { hashPassword } from "better-auth/crypto";
import type { Transaction } from "@/db/client";
import { accounts, users } from "@/db/schema";

interface NewUser {
  name: string;
  email: string;
  password: string;
  isOwner?: boolean;
}

/**
 * Writes the rows that better-auth signs in against, inside our transaction, so that a user and
 * their membership appear together. Gives undefined if the email is taken.
 */
export async function insertUser(
  tx: Transaction,
  { password, ...user }: NewUser,
): Promise<string | undefined> {
  const [created] = await tx
    .insert(users)
    .values({ id: randomUUID(), ...user })
    .onConflictDoNothing()
    .returning({ id: users.id });
  if (!created) return undefined;
  await tx.insert(accounts).values({
    id: randomUUID(),
    userId: created.id,
    accountId: created.id,
    providerId: "credential",
    password: await hashPassword(password),
  });
  return created.id;
}
