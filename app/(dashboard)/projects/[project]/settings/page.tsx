import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { ApiKeys } from "@/components/access/api-keys";
import { Members } from "@/components/access/members";
import { SigningKeys } from "@/components/records/signing-keys";
import { TrustedNodes } from "@/components/records/trusted-nodes";
import { PageHeader } from "@/components/ui/page-header";
import { listKeys } from "@/lib/access/list-keys";
import { listMembers } from "@/lib/access/list-members";
import { listTrustedNodes } from "@/lib/records/trusted-nodes";
import { createKeyAction, distrustNodeAction, revokeKeyAction, trustNodeAction } from "./actions";

export const metadata: Metadata = { title: "Settings" };

export default async function SettingsPage({
  params,
}: PageProps<"/projects/[project]/settings">): Promise<ReactNode> {
  const context = await loadProject(params);
  const project = context.project.slug;
  const [keys, members, nodes] = await load(
    Promise.all([listKeys(context), listMembers(context), listTrustedNodes(context)]),
  );
  return (
    <div className="max-w-4xl">
      <PageHeader title="Settings" description="Who and what may use this project." />
      <div className="space-y-5">
        <ApiKeys
          keys={keys}
          create={createKeyAction.bind(null, project)}
          revoke={revokeKeyAction.bind(null, project)}
        />
        <Members project={project} members={members} />
        <SigningKeys document={context.node.keyDocument} />
        <TrustedNodes
          nodes={nodes}
          trust={trustNodeAction.bind(null, project)}
          distrust={distrustNodeAction.bind(null, project)}
        />
      </div>
    </div>
  );
}
