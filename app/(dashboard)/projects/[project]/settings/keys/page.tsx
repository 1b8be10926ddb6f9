import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { ApiKeys } from "@/components/access/api-keys";
import { listKeys } from "@/lib/access/list-keys";
import { createKeyAction, revokeKeyAction } from "../actions";

export const metadata: Metadata = { title: "API keys" };

export default async function KeysPage(
  props: PageProps<"/projects/[project]/settings/keys">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "administer");
  const project = context.project.slug;
  return (
    <ApiKeys
      keys={await load(listKeys(context))}
      create={createKeyAction.bind(null, project)}
      revoke={revokeKeyAction.bind(null, project)}
    />
  );
}
