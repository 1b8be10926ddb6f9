import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { paths } from "@/components/paths";
import { loadTraceListView, tracesQuery } from "@/components/traces/queries";
import { TraceList } from "@/components/traces/trace-list";
import { PageHeader } from "@/components/ui/page-header";
import { Tabs } from "@/components/ui/tabs";
import { listTraces } from "@/lib/traces/list-traces";

export const metadata: Metadata = { title: "Traces" };

export default async function TracesPage(props: PageProps<"/projects/[project]/traces">): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const view = await loadTraceListView(props.searchParams);
  const query = tracesQuery(project, view);
  return (
    <>
      <PageHeader title="Traces" description="What ran, latest first." />
      <Tabs
        label="Which traces"
        tabs={[
          { title: "All", href: paths.traces(project), isCurrent: view.error === null },
          { title: "With errors", href: paths.failedTraces(project), isCurrent: view.error !== null },
        ]}
      />
      <Preloaded query={query} data={await load(listTraces(context, query.params))}>
        <TraceList project={project} publicUrl={context.publicUrl} />
      </Preloaded>
    </>
  );
}
