import { randomUUID } from "node:crypto";
import { apiKeys } from "@/db/schema";
import type { ProjectAccess, StoreContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { authorise } from "./permissions";
import { CreateKeyInput } from "./schemas";
import { issueToken } from "./tokens";

/** The key is returned this once; only its hash is kept. */
export async function createKey(
  context: StoreContext & ProjectAccess,
  input: unknown,
): Promise<{ id: string; key: string }> {
  authorise(context, "administer");
  const { name, role } = parseInput(CreateKeyInput, input);
  const projectId = context.project.id;
  const { token, tokenHash } = issueToken("att", projectId);
  const id = randomUUID();
  await context.db.insert(apiKeys).values({ projectId, id, name, role, tokenHash, hint: token.slice(-4) });
  return { id, key: token };
}
