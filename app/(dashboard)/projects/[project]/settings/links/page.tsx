import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Preloaded } from "@/components/data/preloaded";
import { loadListView } from "@/components/data/views";
import { PublicLinks } from "@/components/governance/public-links";
import { publicLinksQuery } from "@/components/governance/queries";
import { listPublicLinks } from "@/lib/governance/list-public-links";
import { revokeShareAction } from "../../traces/actions";
import { withdrawRecordAction } from "./actions";

export const metadata: Metadata = { title: "Public links" };

export default async function PublicLinksPage(
  props: PageProps<"/projects/[project]/settings/links">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "administer");
  const project = context.project.slug;
  const query = publicLinksQuery(project, await loadListView(props.searchParams));
  const revoke = {
    share: revokeShareAction.bind(null, project),
    record: withdrawRecordAction.bind(null, project),
  };
  return (
    <Preloaded query={query} data={await load(listPublicLinks(context, query.params))}>
      <PublicLinks project={project} revoke={revoke} />
    </Preloaded>
  );
}
