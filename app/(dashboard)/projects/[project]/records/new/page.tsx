import type { Metadata } from "next";
import type { ReactNode } from "react";
import { loadProject } from "@/app/_request/load";
import { paths } from "@/components/paths";
import { CertifyExecution } from "@/components/records/certify-execution";
import { PageHeader } from "@/components/ui/page-header";
import { certifyAction } from "../actions";

export const metadata: Metadata = { title: "Certify an execution" };

export default async function NewRecordPage(
  props: PageProps<"/projects/[project]/records/new">,
): Promise<ReactNode> {
  const project = (await loadProject(props.params, "write")).project.slug;
  return (
    <div className="max-w-3xl">
      <PageHeader
        parent={{ title: "Records", href: paths.records(project) }}
        title="Certify an execution"
        description="Everything here is sealed under one hash and signed by this server. It cannot be edited afterwards."
      />
      <CertifyExecution project={project} action={certifyAction.bind(null, project)} />
    </div>
  );
}
