import type { Metadata } from "next";
import type { ReactNode } from "react";
import { currentUser } from "@/app/_request/context";
import { load } from "@/app/_request/load";
import { JoinForm } from "@/components/access/join-form";
import { SignInForm } from "@/components/access/sign-in-form";
import { paths } from "@/components/paths";
import { Panel } from "@/components/ui/panel";
import { openInvitation } from "@/lib/access/accept-invitation";
import { pageContext } from "@/lib/core/page-context";
import { acceptInvitationAction, signInAction } from "../../actions";

export const metadata: Metadata = { title: "Invitation" };

export default async function InvitationPage({ params }: PageProps<"/invite/[token]">): Promise<ReactNode> {
  const { token } = await params;
  const [{ email, role, projectName, hasAccount }, user] = await load(
    Promise.all([openInvitation(pageContext(), token), currentUser()]),
  );
  const mustSignIn = hasAccount && user?.email !== email;
  return (
    <Panel
      title={`Join ${projectName}`}
      description={`${email} is invited with the ${role} role.${mustSignIn ? " Sign in to accept." : ""}`}
    >
      {mustSignIn ? (
        <SignInForm action={signInAction} email={email} destination={paths.invitation(token)} />
      ) : (
        <JoinForm token={token} hasAccount={hasAccount} action={acceptInvitationAction} />
      )}
    </Panel>
  );
}
