import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load } from "@/app/_request/load";
import { SetupForm } from "@/components/access/setup-form";
import { paths } from "@/components/paths";
import { ButtonLink } from "@/components/ui/button";
import { Panel } from "@/components/ui/panel";
import { isSetupLinkLive } from "@/lib/access/setup";
import { pageContext } from "@/lib/core/page-context";
import { completeSetupAction } from "../actions";

export const metadata: Metadata = { title: "Set up" };

export default async function SetupPage({ searchParams }: PageProps<"/setup">): Promise<ReactNode> {
  const token = String((await searchParams).token);
  if (!(await load(isSetupLinkLive(pageContext().db, token)))) {
    return (
      <Panel
        title="This link is no longer valid"
        description="A set-up link works once, for a day. Until it has an admin, the server prints a new one each time it starts."
      >
        <ButtonLink href={paths.signIn()} className="w-full">
          Go to sign-in
        </ButtonLink>
      </Panel>
    );
  }
  return (
    <Panel title="Welcome to Attestary" description="Create the first admin and a project to work in.">
      <SetupForm action={completeSetupAction} token={token} />
    </Panel>
  );
}
