import { eq } from "drizzle-orm";
import { members, users } from "@/db/schema";
import type { ProjectContext } from "@/lib/core/context";
import { memberColumns } from "./member-rows";
import { authorise } from "./permissions";
import type { Member } from "./schemas";

export async function listMembers(context: ProjectContext): Promise<Member[]> {
  authorise(context, "administer");
  return context.db
    .select(memberColumns)
    .from(members)
    .innerJoin(users, eq(users.id, members.userId))
    .where(eq(members.projectId, context.project.id))
    .orderBy(users.email);
}
