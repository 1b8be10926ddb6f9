import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { LogOverview } from "@/components/records/log-overview";
import { RecordsHeader } from "@/components/records/records-header";
import { Notice } from "@/components/ui/notice";
import { can } from "@/lib/access/permissions";
import { orLogFault } from "@/lib/log/log-rows";
import { getLogStatus } from "@/lib/log/prove";

export const metadata: Metadata = { title: "Transparency log" };

export default async function LogPage({
  params,
}: PageProps<"/projects/[project]/records/log">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const { value: status, fault } = await load(orLogFault(getLogStatus(context)));
  return (
    <>
      <RecordsHeader project={project} mayWrite={can(context, "write")} tab="log" />
      {status ? (
        <LogOverview project={project} status={status} publicUrl={context.publicUrl} />
      ) : (
        <Notice tone="bad" title="The log is damaged">
          {fault}
        </Notice>
      )}
    </>
  );
}
