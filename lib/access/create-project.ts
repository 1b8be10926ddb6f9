import { inTransaction } from "@/db/transaction";
import type { UserContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { listMemberships } from "./list-memberships";
import { setRole } from "./member-rows";
import { insertProject } from "./project-rows";
import { CreateProjectInput, type Membership } from "./schemas";

/** A new project comes with keys and this server's signature, which a mere viewer must not gain. */
export function mayCreateProjects(memberships: Membership[]): boolean {
  return memberships.some(({ role }) => role === "admin");
}

export async function authoriseNewProject(context: UserContext): Promise<void> {
  if (!mayCreateProjects(await listMemberships(context))) {
    throw new AppError("FORBIDDEN", "Only someone who is an admin of a project may create another.");
  }
}

export async function createProject(context: UserContext, input: unknown): Promise<{ slug: string }> {
  await authoriseNewProject(context);
  const { name } = parseInput(CreateProjectInput, input);
  return inTransaction(context.db, async (tx) => {
    const project = await insertProject(tx, { name });
    await setRole(
      tx,
      { ...context, project, actor: { kind: "user", id: context.user.id } },
      context.user,
      "admin",
    );
    return { slug: project.slug };
  });
}
