import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { lockMembers, setRole } from "./member-rows";
import { authorise } from "./permissions";
import { ById, ChangeRoleInput, type MemberRole } from "./schemas";

function change(context: ProjectContext, id: string, role: MemberRole | undefined): Promise<{ id: string }> {
  return inTransaction(context.db, async (tx) => {
    const member = (await lockMembers(tx, context.project.id)).find((one) => one.id === id);
    if (!member) throw notFound("member");
    await setRole(tx, context, member, role);
    return { id };
  });
}

export async function changeRole(context: ProjectContext, input: unknown): Promise<{ id: string }> {
  authorise(context, "administer");
  const { id, role } = parseInput(ChangeRoleInput, input);
  return change(context, id, role);
}

/** Their account stays, with whatever other projects they belong to. */
export async function removeMember(context: ProjectContext, input: unknown): Promise<{ id: string }> {
  authorise(context, "administer");
  return change(context, parseInput(ById, input).id, undefined);
}
