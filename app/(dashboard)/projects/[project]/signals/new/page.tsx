import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { paths } from "@/components/paths";
import { loadStreamPreset } from "@/components/signals/queries";
import { SubmitObservation } from "@/components/signals/submit-observation";
import { PageHeader } from "@/components/ui/page-header";
import { listStreams } from "@/lib/streams/list-streams";
import { submitObservationAction } from "../actions";

export const metadata: Metadata = { title: "Submit a signal" };

export default async function NewSignalPage(
  props: PageProps<"/projects/[project]/signals/new">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "write");
  const project = context.project.slug;
  const streams = await load(listStreams(context, { limit: 200 }));
  return (
    <div className="max-w-3xl">
      <PageHeader
        parent={{ title: "Signals", href: paths.signals(project) }}
        title="Submit a signal"
        description="One number at one time, stored as a UPSS observation."
      />
      <SubmitObservation
        project={project}
        action={submitObservationAction.bind(null, project)}
        preset={await loadStreamPreset(props.searchParams)}
        knownStreams={streams.items.map(({ streamId }) => streamId)}
      />
    </div>
  );
}
