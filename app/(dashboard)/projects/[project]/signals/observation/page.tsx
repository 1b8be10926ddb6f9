import { ChartLine } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { SignalUsesCards } from "@/components/evidence/signal-uses";
import { paths } from "@/components/paths";
import { ClassificationBadge } from "@/components/signals/badges";
import { ObservationFacts } from "@/components/signals/observation-facts";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/page-header";
import { getSignalUses } from "@/lib/evidence/signal-links";
import { getObservation } from "@/lib/signals/get-signal";

export const metadata: Metadata = { title: "Observation" };

export default async function ObservationPage({
  params,
  searchParams,
}: PageProps<"/projects/[project]/signals/observation">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const { source = "", id = "" } = await searchParams;
  const reference = { kind: "observation", source: String(source), id: String(id) };
  const [event, uses] = await load(
    Promise.all([getObservation(context, reference), getSignalUses(context, reference)]),
  );
  const { stream_id, classification } = event.data;
  return (
    <div className="max-w-4xl">
      <PageHeader
        parent={{ title: "Observations", href: paths.signals(project) }}
        title={stream_id}
        badges={<ClassificationBadge classification={classification} />}
        actions={
          <ButtonLink href={paths.stream(project, stream_id)} icon={ChartLine}>
            Open stream
          </ButtonLink>
        }
      />
      <ObservationFacts event={event} />
      <SignalUsesCards project={project} uses={uses} />
    </div>
  );
}
