import type { Queryable } from "@/db/client";
import { members, projects } from "@/db/schema";
import type { ProjectAccess } from "@/lib/core/context";
import { slugFrom } from "./schemas";

export const projectColumns = {
  id: projects.id,
  slug: projects.slug,
  name: projects.name,
  isSample: projects.isSample,
};

/** The slug comes from the name, with a number added if it is taken. */
export async function insertProject(
  db: Queryable,
  project: { name: string; isSample?: boolean },
): Promise<ProjectAccess["project"]> {
  const base = slugFrom(project.name);
  for (let attempt = 1; ; attempt++) {
    const slug = attempt === 1 ? base : `${base}-${attempt}`;
    const [created] = await db
      .insert(projects)
      .values({ ...project, slug })
      .onConflictDoNothing()
      .returning(projectColumns);
    if (created) return created;
  }
}

/** Leaves the role of someone who is a member already. */
export async function grantAdmin(db: Queryable, projectId: number, userId: string): Promise<void> {
  await db.insert(members).values({ projectId, userId, role: "admin" }).onConflictDoNothing();
}
