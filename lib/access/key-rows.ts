import { randomUUID } from "node:crypto";
import type { Queryable } from "@/db/client";
import { apiKeys } from "@/db/schema";
import { issueToken } from "./tokens";

type NewKey = Pick<typeof apiKeys.$inferInsert, "projectId" | "name" | "role" | "expiresAt">;

export async function insertKey(db: Queryable, key: NewKey): Promise<{ id: string; key: string }> {
  const { token, tokenHash } = issueToken("att", key.projectId);
  const id = randomUUID();
  await db.insert(apiKeys).values({ ...key, id, tokenHash, hint: token.slice(-4) });
  return { id, key: token };
}
