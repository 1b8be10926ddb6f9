import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { ErasureCard } from "@/components/governance/erasure-card";
import { LegalHold } from "@/components/governance/legal-hold";
import { RetentionCard } from "@/components/governance/retention-card";
import { PersonalDataCard } from "@/components/governance/reveal";
import { getRetention } from "@/lib/governance/manage-retention";
import { ErasureTarget } from "@/lib/governance/schemas";
import {
  eraseAction,
  liftHoldAction,
  placeHoldAction,
  previewErasureAction,
  previewRetentionAction,
  setRetentionAction,
} from "./actions";

export const metadata: Metadata = { title: "Retention and erasure" };

export default async function DataPage(
  props: PageProps<"/projects/[project]/settings/data">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "administer");
  const project = context.project.slug;
  const { days, hold } = await load(getRetention(context));
  const target = ErasureTarget.safeParse(await props.searchParams).data;
  return (
    <div className="space-y-5">
      <LegalHold
        hold={hold}
        place={placeHoldAction.bind(null, project)}
        lift={liftHoldAction.bind(null, project)}
      />
      <ErasureCard
        key={target?.id}
        project={project}
        target={target}
        isHeld={hold !== null}
        preview={previewErasureAction.bind(null, project)}
        erase={eraseAction.bind(null, project)}
      />
      <RetentionCard
        days={days}
        isHeld={hold !== null}
        preview={previewRetentionAction.bind(null, project)}
        save={setRetentionAction.bind(null, project)}
      />
      <PersonalDataCard />
    </div>
  );
}
