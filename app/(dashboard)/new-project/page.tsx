import type { Metadata } from "next";
import type { ReactNode } from "react";
import { currentMemberships } from "@/app/_request/context";
import { load } from "@/app/_request/load";
import { ProjectForm } from "@/components/access/project-form";
import { PublicShell } from "@/components/shell/public-shell";
import { Notice } from "@/components/ui/notice";
import { Panel } from "@/components/ui/panel";
import { mayCreateProjects } from "@/lib/access/create-project";
import { createProjectAction } from "../actions";

export const metadata: Metadata = { title: "New project" };

export default async function NewProjectPage(): Promise<ReactNode> {
  const memberships = await load(currentMemberships());
  return (
    <PublicShell>
      <Panel
        title="New project"
        description="A project has its own signals, traces, records, keys and members."
      >
        {mayCreateProjects(memberships) ? (
          <ProjectForm action={createProjectAction} />
        ) : (
          <Notice tone="neutral">Only someone who is an admin of a project may create another.</Notice>
        )}
      </Panel>
    </PublicShell>
  );
}
