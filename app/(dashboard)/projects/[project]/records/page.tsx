import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { loadRecordListView, recordsQuery } from "@/components/records/queries";
import { RecordList } from "@/components/records/record-list";
import { RecordsHeader } from "@/components/records/records-header";
import { can } from "@/lib/access/permissions";
import { listRecordModels, listRecords } from "@/lib/records/list-records";

export const metadata: Metadata = { title: "Records" };

export default async function RecordsPage(
  props: PageProps<"/projects/[project]/records">,
): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const query = recordsQuery(project, await loadRecordListView(props.searchParams));
  const [page, models] = await load(
    Promise.all([listRecords(context, query.params), listRecordModels(context)]),
  );
  return (
    <>
      <RecordsHeader project={project} mayWrite={can(context, "write")} tab="list" />
      <Preloaded query={query} data={page}>
        <RecordList project={project} models={models} />
      </Preloaded>
    </>
  );
}
