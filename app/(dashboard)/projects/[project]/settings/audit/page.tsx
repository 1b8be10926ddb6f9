import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { AuditTrail } from "@/components/audit/audit-trail";
import { auditQuery, loadAuditView } from "@/components/audit/queries";
import { Preloaded } from "@/components/data/preloaded";
import { listAuditEvents } from "@/lib/audit/list-events";

export const metadata: Metadata = { title: "Audit trail" };

export default async function AuditTrailPage(
  props: PageProps<"/projects/[project]/settings/audit">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "administer");
  const project = context.project.slug;
  const query = auditQuery(project, await loadAuditView(props.searchParams));
  return (
    <Preloaded query={query} data={await load(listAuditEvents(context, query.params))}>
      <AuditTrail project={project} />
    </Preloaded>
  );
}
