import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { loadListView } from "@/components/data/views";
import { ExportMenu } from "@/components/signals/export-menu";
import { rootCausesQuery } from "@/components/triage/queries";
import { RootCauseList } from "@/components/triage/root-cause-list";
import { PageHeader } from "@/components/ui/page-header";
import { listDocuments } from "@/lib/triage/list-documents";

export const metadata: Metadata = { title: "Root causes" };

export default async function RootCausesPage(
  props: PageProps<"/projects/[project]/root-causes">,
): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const query = rootCausesQuery(project, await loadListView(props.searchParams));
  return (
    <>
      <PageHeader
        title="Root causes"
        description="What lies behind the tickets and alerts, and whether the fix worked."
        actions={<ExportMenu project={project} kind="root-cause" />}
      />
      <Preloaded query={query} data={await load(listDocuments(context, "root-cause", query.params))}>
        <RootCauseList project={project} />
      </Preloaded>
    </>
  );
}
