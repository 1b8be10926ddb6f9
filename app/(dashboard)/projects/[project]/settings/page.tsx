import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { AutoCertifyForm } from "@/components/evidence/auto-certify-form";
import { SigningKeys } from "@/components/records/signing-keys";
import { TrustedNodes } from "@/components/records/trusted-nodes";
import { getAutoCertification } from "@/lib/evidence/auto-certify";
import { listTrustedNodes } from "@/lib/records/trusted-nodes";
import { autoCertifyAction } from "../evidence-actions";
import { distrustNodeAction, trustNodeAction } from "./actions";

export const metadata: Metadata = { title: "Settings" };

export default async function SettingsPage(
  props: PageProps<"/projects/[project]/settings">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "administer");
  const project = context.project.slug;
  const nodes = await load(listTrustedNodes(context));
  return (
    <div className="space-y-5">
      <AutoCertifyForm
        setting={await load(getAutoCertification(context))}
        save={autoCertifyAction.bind(null, project)}
      />
      <SigningKeys document={context.node.keyDocument} />
      <TrustedNodes
        nodes={nodes}
        trust={trustNodeAction.bind(null, project)}
        distrust={distrustNodeAction.bind(null, project)}
      />
    </div>
  );
}
