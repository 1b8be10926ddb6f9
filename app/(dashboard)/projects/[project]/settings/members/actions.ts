"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { changeRole, removeMember } from "@/lib/access/change-member";
import { invite, revokeInvitation } from "@/lib/access/invitations";

export async function inviteAction(project: string, input: unknown): Answer<{ url: string }> {
  return actIn(project, (context) => invite(context, input));
}

export async function revokeInvitationAction(project: string, input: unknown): Answer<{ id: string }> {
  return actIn(project, (context) => revokeInvitation(context, input));
}

export async function changeRoleAction(project: string, input: unknown): Answer<{ id: string }> {
  return actIn(project, (context) => changeRole(context, input));
}

export async function removeMemberAction(project: string, input: unknown): Answer<{ id: string }> {
  return actIn(project, (context) => removeMember(context, input));
}
