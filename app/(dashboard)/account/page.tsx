import type { Metadata } from "next";
import type { ReactNode } from "react";
import { signOutAction } from "@/app/(public)/actions";
import { currentMemberships, userContext } from "@/app/_request/context";
import { load } from "@/app/_request/load";
import { PasswordForm } from "@/components/access/password-form";
import { PublicShell } from "@/components/shell/public-shell";
import { UserMenu } from "@/components/shell/user-menu";
import { Notice } from "@/components/ui/notice";
import { Panel } from "@/components/ui/panel";
import { changePasswordAction } from "./actions";

export const metadata: Metadata = { title: "Your account" };

export default async function AccountPage(): Promise<ReactNode> {
  const [user, memberships] = await load(
    Promise.all([userContext().then(({ user: { name, email } }) => ({ name, email })), currentMemberships()]),
  );
  return (
    <PublicShell>
      <Panel title="Your account" description="A new password signs you out everywhere else.">
        {memberships.length === 0 && (
          <Notice tone="warn" title="You belong to no project" className="mb-5">
            Ask an admin for an invitation link.
          </Notice>
        )}
        <PasswordForm action={changePasswordAction} />
        <div className="mt-6 border-t pt-4">
          <UserMenu user={user} signOut={signOutAction} />
        </div>
      </Panel>
    </PublicShell>
  );
}
