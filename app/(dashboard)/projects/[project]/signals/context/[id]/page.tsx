import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { SignalUsesCards } from "@/components/evidence/signal-uses";
import { countOf } from "@/components/format";
import { paths } from "@/components/paths";
import { CollectionSteps } from "@/components/signals/collection-steps";
import { ExportMenu } from "@/components/signals/export-menu";
import { Identifier } from "@/components/ui/identifier";
import { PageHeader } from "@/components/ui/page-header";
import { getSignalUses } from "@/lib/evidence/signal-links";
import { getContextCollection } from "@/lib/signals/get-signal";

export const metadata: Metadata = { title: "Context sequence" };

const MOST_SHOWN = 500;

export default async function CollectionPage({
  params,
}: PageProps<"/projects/[project]/signals/context/[id]">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const { id, signals } = await load(getContextCollection(context, (await params).id));
  const uses = await load(getSignalUses(context, { kind: "context", id }));
  return (
    <div className="max-w-3xl">
      <PageHeader
        parent={{ title: "Context", href: paths.contextCollections(project) }}
        title={`A sequence of ${countOf(signals.length, "step")}`}
        description={<Identifier value={id} label="id" />}
        actions={<ExportMenu project={project} kind="context" filter={{ collection: id }} />}
      />
      <CollectionSteps signals={signals.slice(0, MOST_SHOWN)} />
      {signals.length > MOST_SHOWN && (
        <p className="mt-3 text-muted">These are the first {MOST_SHOWN}. An export holds them all.</p>
      )}
      <SignalUsesCards project={project} uses={uses} />
    </div>
  );
}
