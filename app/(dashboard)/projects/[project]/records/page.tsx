import { Plus } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { loadListView } from "@/components/data/views";
import { paths } from "@/components/paths";
import { recordsQuery } from "@/components/records/queries";
import { RecordList } from "@/components/records/record-list";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/permissions";
import { listRecords } from "@/lib/records/list-records";

export const metadata: Metadata = { title: "Records" };

export default async function RecordsPage(
  props: PageProps<"/projects/[project]/records">,
): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const query = recordsQuery(project, await loadListView(props.searchParams));
  return (
    <>
      <PageHeader
        title="Records"
        description="What the models were asked and what they said, sealed and signed."
        actions={
          can(context, "write") && (
            <ButtonLink href={paths.newRecord(project)} variant="primary" icon={Plus}>
              Certify an execution
            </ButtonLink>
          )
        }
      />
      <Preloaded query={query} data={await load(listRecords(context, query.params))}>
        <RecordList project={project} />
      </Preloaded>
    </>
  );
}
