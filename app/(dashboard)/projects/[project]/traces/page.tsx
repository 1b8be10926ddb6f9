import { Upload } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { paths } from "@/components/paths";
import { loadTraceListView, tracesQuery } from "@/components/traces/queries";
import { TraceList } from "@/components/traces/trace-list";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/access/permissions";
import { listFacets } from "@/lib/traces/list-facets";
import { listTraces } from "@/lib/traces/list-traces";

export const metadata: Metadata = { title: "Traces" };

export default async function TracesPage(props: PageProps<"/projects/[project]/traces">): Promise<ReactNode> {
  const context = await loadProject(props.params);
  const project = context.project.slug;
  const view = await loadTraceListView(props.searchParams);
  const query = tracesQuery(project, view);
  const [page, facets] = await load(Promise.all([listTraces(context, query.params), listFacets(context)]));
  return (
    <>
      <PageHeader
        title="Traces"
        description="What ran, latest first."
        actions={
          can(context, "write") && (
            <ButtonLink href={paths.importTraces(project)} icon={Upload}>
              Import a file
            </ButtonLink>
          )
        }
      />
      <Preloaded query={query} data={page}>
        <TraceList
          project={project}
          publicUrl={context.publicUrl}
          facets={facets}
          hasTraces={page.items.length > 0}
        />
      </Preloaded>
    </>
  );
}
