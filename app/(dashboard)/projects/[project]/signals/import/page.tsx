import type { Metadata } from "next";
import type { ReactNode } from "react";
import { loadProject } from "@/app/_request/load";
import { ImportFile } from "@/components/import/import-file";
import { paths } from "@/components/paths";
import { loadStreamPreset } from "@/components/signals/queries";
import { PageHeader } from "@/components/ui/page-header";

export const metadata: Metadata = { title: "Import a file" };

export default async function ImportPage(
  props: PageProps<"/projects/[project]/signals/import">,
): Promise<ReactNode> {
  const project = (await loadProject(props.params, "write")).project.slug;
  return (
    <div className="max-w-3xl">
      <PageHeader
        parent={{ title: "Signals", href: paths.signals(project) }}
        title="Import a file"
        description="A bad row never stops the others, and importing the same file twice adds nothing."
      />
      <ImportFile project={project} preset={await loadStreamPreset(props.searchParams)} />
    </div>
  );
}
