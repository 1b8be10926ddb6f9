import { eq } from "drizzle-orm";
import { members, projects } from "@/db/schema";
import type { UserContext } from "@/lib/core/context";
import type { Membership } from "./schemas";

/** The projects that the user belongs to: their own first, sample data last. */
export async function listMemberships({ db, user }: UserContext): Promise<Membership[]> {
  return db
    .select({ slug: projects.slug, name: projects.name, isSample: projects.isSample, role: members.role })
    .from(members)
    .innerJoin(projects, eq(projects.id, members.projectId))
    .where(eq(members.userId, user.id))
    .orderBy(projects.isSample, projects.id);
}
