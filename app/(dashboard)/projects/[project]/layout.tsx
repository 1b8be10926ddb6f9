import type { ReactNode } from "react";
import { signOutAction } from "@/app/(public)/actions";
import { currentMemberships, userContext } from "@/app/_request/context";
import { load, loadProject } from "@/app/_request/load";
import { AppShell } from "@/components/shell/app-shell";
import { mayCreateProjects } from "@/lib/access/create-project";
import { can } from "@/lib/access/permissions";

export default async function ProjectLayout({
  params,
  children,
}: LayoutProps<"/projects/[project]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const [user, memberships] = await load(
    Promise.all([userContext().then(({ user }) => user), currentMemberships()]),
  );
  const { slug, name, isSample } = context.project;
  return (
    <AppShell
      user={{ name: user.name, email: user.email }}
      project={{ slug, name, isSample, role: context.actor.role }}
      memberships={memberships}
      mayAdminister={can(context, "administer")}
      mayCreateProjects={mayCreateProjects(memberships)}
      signOut={signOutAction}
    >
      {children}
    </AppShell>
  );
}
