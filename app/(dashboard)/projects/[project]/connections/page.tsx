import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { NewConnectionDialog } from "@/components/connections/connection-dialogs";
import { ConnectionTable } from "@/components/connections/connection-table";
import { PageHeader } from "@/components/ui/page-header";
import { listConnections } from "@/lib/connections/manage-connections";
import { createConnectionAction } from "./actions";

export const metadata: Metadata = { title: "Webhooks" };

export default async function ConnectionsPage(
  props: PageProps<"/projects/[project]/connections">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "administer");
  const project = context.project.slug;
  const { items } = await load(listConnections(context));
  return (
    <>
      <PageHeader
        title="Webhooks"
        description="Other systems’ alerts and tickets, turned into signals as they arrive."
        actions={<NewConnectionDialog action={createConnectionAction.bind(null, project)} />}
      />
      <ConnectionTable project={project} connections={items} />
    </>
  );
}
