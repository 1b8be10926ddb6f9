import type { Metadata } from "next";
import type { ReactNode } from "react";
import { loadProject } from "@/app/_request/load";
import { paths } from "@/components/paths";
import { ImportTraces } from "@/components/traces/import-traces";
import { PageHeader } from "@/components/ui/page-header";

export const metadata: Metadata = { title: "Import traces" };

export default async function ImportTracesPage({
  params,
}: PageProps<"/projects/[project]/traces/import">): Promise<ReactNode> {
  const project = (await loadProject(params, "write")).project.slug;
  return (
    <div className="max-w-3xl">
      <PageHeader
        parent={{ title: "Traces", href: paths.traces(project) }}
        title="Import traces"
        description="The format is told from the content. Importing a file again adds nothing twice."
      />
      <ImportTraces project={project} />
    </div>
  );
}
