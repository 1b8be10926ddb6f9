import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { paths } from "@/components/paths";
import { loadSignalKind, loadStreamPreset } from "@/components/signals/queries";
import { SubmitContext } from "@/components/signals/submit-context";
import { SubmitObservation } from "@/components/signals/submit-observation";
import { SubmitOperational } from "@/components/signals/submit-operational";
import { PageHeader } from "@/components/ui/page-header";
import { Tabs } from "@/components/ui/tabs";
import { listStreamIds } from "@/lib/streams/list-stream-ids";
import { submitContextAction, submitObservationAction, submitOperationalAction } from "../actions";

export const metadata: Metadata = { title: "Submit a signal" };

const FORMS = {
  observation: { title: "Observation", description: "One number at one time, stored as a UPSS observation." },
  operational: {
    title: "Ticket or alert",
    description: "Something that a person or a system reported, stored in signal-spec format.",
  },
  context: {
    title: "Context",
    description: "Steps such as approvals and deploys, in order, stored as NexArt context signals.",
  },
};

export default async function NewSignalPage(
  props: PageProps<"/projects/[project]/signals/new">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "write");
  const project = context.project.slug;
  const { kind } = await loadSignalKind(props.searchParams);
  return (
    <>
      <PageHeader
        parent={{ title: "Signals", href: paths.signals(project) }}
        title="Submit a signal"
        description={FORMS[kind].description}
      />
      <Tabs
        label="Kind of signal"
        tabs={Object.entries(FORMS).map(([name, { title }]) => ({
          title,
          href: paths.newSignal(project, { kind: name }),
          isCurrent: name === kind,
        }))}
      />
      {kind === "observation" && (
        <SubmitObservation
          project={project}
          action={submitObservationAction.bind(null, project)}
          preset={await loadStreamPreset(props.searchParams)}
          knownStreams={await load(listStreamIds(context))}
        />
      )}
      {kind === "operational" && (
        <SubmitOperational project={project} action={submitOperationalAction.bind(null, project)} />
      )}
      {kind === "context" && (
        <SubmitContext project={project} action={submitContextAction.bind(null, project)} />
      )}
    </>
  );
}
