import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { currentUser } from "@/app/_request/context";
import { load } from "@/app/_request/load";
import { SignInForm } from "@/components/access/sign-in-form";
import { localPath } from "@/components/paths";
import { Notice } from "@/components/ui/notice";
import { Panel } from "@/components/ui/panel";
import { needsSetup } from "@/lib/access/setup";
import { pageContext } from "@/lib/core/page-context";
import { signInAction } from "../actions";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: PageProps<"/sign-in">): Promise<ReactNode> {
  const destination = localPath((await searchParams).next);
  if (await load(currentUser())) redirect(destination);
  return (
    <Panel title="Sign in" description="To your team's signals, traces and records.">
      {(await load(needsSetup(pageContext().db))) && (
        <Notice tone="accent" title="This server has no admin yet" className="mb-5">
          Open the one-time link that it printed when it started.
        </Notice>
      )}
      <SignInForm action={signInAction} destination={destination} />
      <p className="mt-5 text-xs text-muted">
        Locked out? Whoever runs this server can let you in again with{" "}
        <code className="whitespace-nowrap">attestary user reset-password</code>.
      </p>
    </Panel>
  );
}
