"use server";

import { headers } from "next/headers";
import { act, type Answer } from "@/app/_request/act";
import { clientAddress, currentUser } from "@/app/_request/context";
import { setSessionCookies } from "@/app/_request/session-cookies";
import { acceptInvitation } from "@/lib/access/accept-invitation";
import { signIn, signOut } from "@/lib/access/sessions";
import { completeSetup } from "@/lib/access/setup";
import { pageContext } from "@/lib/core/page-context";

async function startSession(credentials: unknown): Promise<void> {
  await setSessionCookies(await signIn(pageContext(), await clientAddress(), credentials));
}

export async function signInAction(input: unknown): Answer<void> {
  return act(() => startSession(input));
}

export async function signOutAction(): Answer<void> {
  return act(async () => setSessionCookies(await signOut(pageContext(), await headers())));
}

export async function completeSetupAction(input: unknown): Answer<{ slug: string }> {
  return act(async () => {
    const project = await completeSetup(pageContext(), input);
    await startSession(input);
    return project;
  });
}

export async function acceptInvitationAction(input: unknown): Answer<{ slug: string }> {
  return act(async () => {
    const { slug, credentials } = await acceptInvitation(pageContext(), await currentUser(), input);
    if (credentials) await startSession(credentials);
    return { slug };
  });
}
