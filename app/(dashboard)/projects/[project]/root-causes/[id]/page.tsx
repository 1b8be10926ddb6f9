import type { Metadata } from "next";
import type { ReactNode } from "react";
import { decodeSegment, load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { loadRootCauseView, rootCauseQuery } from "@/components/triage/queries";
import { RootCauseView } from "@/components/triage/root-cause-view";
import { getRootCause } from "@/lib/triage/get-root-cause";
import { triageActions } from "../triage-actions";

export const metadata: Metadata = { title: "Root cause" };

export default async function RootCausePage({
  params,
  searchParams,
}: PageProps<"/projects/[project]/root-causes/[id]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const id = decodeSegment((await params).id);
  const query = rootCauseQuery(project, id, await loadRootCauseView(searchParams));
  return (
    <Preloaded query={query} data={await load(getRootCause(context, id, query.params))}>
      <RootCauseView project={project} id={id} actions={triageActions(context)} />
    </Preloaded>
  );
}
