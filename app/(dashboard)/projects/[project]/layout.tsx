import type { ReactNode } from "react";
import { signOutAction } from "@/app/(public)/actions";
import { currentMemberships, userContext } from "@/app/_request/context";
import { load, loadProject } from "@/app/_request/load";
import { RevealProvider } from "@/components/governance/reveal";
import { AppShell } from "@/components/shell/app-shell";
import { mayCreateProjects } from "@/lib/access/create-project";
import { can } from "@/lib/access/permissions";
import { endRevealAction, startRevealAction } from "./settings/data/actions";

export default async function ProjectLayout({
  params,
  children,
}: LayoutProps<"/projects/[project]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const [user, memberships] = await load(
    Promise.all([userContext().then(({ user }) => user), currentMemberships()]),
  );
  const { slug, name, isSample } = context.project;
  const reveal = can(context, "administer")
    ? {
        until: context.actor.revealsUntil?.toISOString(),
        start: startRevealAction.bind(null, slug),
        end: endRevealAction.bind(null, slug),
      }
    : undefined;
  return (
    <AppShell
      user={{ name: user.name, email: user.email }}
      project={{ slug, name, isSample, role: context.actor.role }}
      memberships={memberships}
      mayAdminister={can(context, "administer")}
      mayCreateProjects={mayCreateProjects(memberships)}
      signOut={signOutAction}
    >
      <RevealProvider reveal={reveal}>{children}</RevealProvider>
    </AppShell>
  );
}
