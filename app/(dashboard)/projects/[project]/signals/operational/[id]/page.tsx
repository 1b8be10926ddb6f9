import type { Metadata } from "next";
import type { ReactNode } from "react";
import { decodeSegment, load, loadProject } from "@/app/_request/load";
import { SignalUsesCards } from "@/components/evidence/signal-uses";
import { paths } from "@/components/paths";
import { SeverityBadge, StatusBadge } from "@/components/signals/badges";
import { SignalActions } from "@/components/triage/signal-actions";
import { SignalFacts } from "@/components/triage/signal-detail";
import { PageHeader } from "@/components/ui/page-header";
import { getSignalUses } from "@/lib/evidence/signal-links";
import { getSignalDetail } from "@/lib/triage/get-signal-detail";
import { triageActions } from "../../../root-causes/triage-actions";

export const metadata: Metadata = { title: "Signal" };

export default async function OperationalSignalPage({
  params,
}: PageProps<"/projects/[project]/signals/operational/[id]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const detail = await load(getSignalDetail(context, decodeSegment((await params).id)));
  const { id, summary, severity, status, root_cause_id } = detail.signal;
  const actions = triageActions(context);
  const uses = await load(getSignalUses(context, { kind: "operational", id }));
  return (
    <>
      <PageHeader
        parent={{ title: "Tickets and alerts", href: paths.operationalSignals(project) }}
        title={summary}
        badges={
          <>
            <SeverityBadge severity={severity} />
            <StatusBadge status={status} />
          </>
        }
        // The key closes the dialog once the signal has been grouped.
        actions={
          actions && (
            <SignalActions
              key={`${status} ${root_cause_id}`}
              project={project}
              ids={[id]}
              current={status}
              actions={actions}
              isGrouped={detail.rootCause !== null}
            />
          )
        }
      />
      <SignalFacts project={project} detail={detail} />
      <SignalUsesCards project={project} uses={uses} />
    </>
  );
}
