import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { paths } from "@/components/paths";
import { RecordTable } from "@/components/records/record-table";
import { ShareDialog } from "@/components/shares/share-dialog";
import { TraceFigures } from "@/components/traces/trace-figures";
import { Card } from "@/components/ui/card";
import { Identifier } from "@/components/ui/identifier";
import { PageHeader } from "@/components/ui/page-header";
import { TraceViewer } from "@/components/waterfall/trace-viewer";
import { can } from "@/lib/access/permissions";
import { listRecords } from "@/lib/records/list-records";
import { listShares } from "@/lib/shares/list-shares";
import { getTraceOutline } from "@/lib/traces/get-trace";
import { createShareAction, revokeShareAction } from "../actions";

export const metadata: Metadata = { title: "Trace" };

export default async function TracePage({
  params,
}: PageProps<"/projects/[project]/traces/[trace]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const outline = await load(getTraceOutline(context, (await params).trace));
  const { traceId, name } = outline.trace;
  const [records, shares] = await load(
    Promise.all([listRecords(context, { traceId }), can(context, "share") && listShares(context, traceId)]),
  );
  return (
    <>
      <PageHeader
        parent={{ title: "Traces", href: paths.traces(project) }}
        title={name || "Unnamed trace"}
        description={<Identifier value={traceId} label="trace id" />}
        actions={
          shares && (
            <ShareDialog
              traceId={traceId}
              shares={shares}
              create={createShareAction.bind(null, project)}
              revoke={revokeShareAction.bind(null, project)}
            />
          )
        }
      />
      <TraceFigures trace={outline.trace} />
      <TraceViewer outline={outline} source={{ project }}>
        {records.items.length > 0 && (
          <Card title="Records of this trace">
            <RecordTable project={project} records={records.items} />
          </Card>
        )}
      </TraceViewer>
    </>
  );
}
