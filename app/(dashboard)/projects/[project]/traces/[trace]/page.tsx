import { BookOpenText, Eraser, GitCompareArrows } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { PackDialog } from "@/components/evidence/pack-dialog";
import { WithSpanRecords } from "@/components/evidence/span-records";
import { TraceEvidenceCards } from "@/components/evidence/trace-evidence";
import { paths } from "@/components/paths";
import { ShareDialog } from "@/components/shares/share-dialog";
import { ExportDialog } from "@/components/traces/export-dialog";
import { TraceFigures } from "@/components/traces/trace-figures";
import { TraceRefresher } from "@/components/traces/trace-refresher";
import { ButtonLink } from "@/components/ui/button";
import { Identifier } from "@/components/ui/identifier";
import { PageHeader } from "@/components/ui/page-header";
import { TraceViewer } from "@/components/waterfall/trace-viewer";
import { can } from "@/lib/access/permissions";
import { getTraceEvidence } from "@/lib/evidence/get-trace-evidence";
import { listShares } from "@/lib/shares/list-shares";
import { getTraceOpening } from "@/lib/traces/get-trace";
import { certifyTraceAction } from "../../evidence-actions";
import { createShareAction, revokeShareAction } from "../actions";

export const metadata: Metadata = { title: "Trace" };

export default async function TracePage({
  params,
}: PageProps<"/projects/[project]/traces/[trace]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const opening = await load(getTraceOpening(context, (await params).trace));
  const { traceId, name } = opening.trace;
  const source = { project, traceId };
  const [evidence, shares] = await load(
    Promise.all([getTraceEvidence(context, traceId), can(context, "share") && listShares(context, traceId)]),
  );
  return (
    <>
      <PageHeader
        parent={{ title: "Traces", href: paths.traces(project) }}
        title={name || "Unnamed trace"}
        description={<Identifier value={traceId} label="trace id" />}
        actions={
          <>
            <ButtonLink href={paths.story(project, traceId)} icon={BookOpenText}>
              Story
            </ButtonLink>
            <ButtonLink href={paths.compareTraces(project, traceId)} icon={GitCompareArrows}>
              Compare
            </ButtonLink>
            {can(context, "administer") && (
              <ButtonLink href={paths.erasure(project, { kind: "trace", id: traceId })} icon={Eraser}>
                Erase
              </ButtonLink>
            )}
            <ExportDialog source={source} />
            {shares && <PackDialog {...source} />}
            {shares && (
              <ShareDialog
                {...source}
                shares={shares}
                create={createShareAction.bind(null, project)}
                revoke={revokeShareAction.bind(null, project)}
              />
            )}
          </>
        }
      />
      <TraceRefresher project={project} trace={opening.trace} />
      <TraceFigures trace={opening.trace} />
      <WithSpanRecords project={project} records={evidence.records}>
        <TraceViewer opening={opening} source={source}>
          <TraceEvidenceCards
            project={project}
            evidence={evidence}
            certify={can(context, "write") ? certifyTraceAction.bind(null, project, traceId) : undefined}
          />
        </TraceViewer>
      </WithSpanRecords>
    </>
  );
}
