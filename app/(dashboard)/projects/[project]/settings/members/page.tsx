import type { Metadata } from "next";
import type { ReactNode } from "react";
import { load, loadProject } from "@/app/_request/load";
import { Invitations, InviteDialog } from "@/components/access/invitations";
import { Members } from "@/components/access/members";
import { listInvitations } from "@/lib/access/invitations";
import { listMembers } from "@/lib/access/list-members";
import { changeRoleAction, inviteAction, removeMemberAction, revokeInvitationAction } from "./actions";

export const metadata: Metadata = { title: "Members" };

export default async function MembersPage(
  props: PageProps<"/projects/[project]/settings/members">,
): Promise<ReactNode> {
  const context = await loadProject(props.params, "administer");
  const project = context.project.slug;
  const [members, invitations] = await load(Promise.all([listMembers(context), listInvitations(context)]));
  return (
    <div className="space-y-5">
      <Members
        members={members}
        ownId={context.actor.id}
        invite={<InviteDialog action={inviteAction.bind(null, project)} />}
        changeRole={changeRoleAction.bind(null, project)}
        remove={removeMemberAction.bind(null, project)}
      />
      {invitations.length > 0 && (
        <Invitations invitations={invitations} revoke={revokeInvitationAction.bind(null, project)} />
      )}
    </div>
  );
}
