"use server";

import { headers } from "next/headers";
import { act } from "@/app/_request/act";
import { clientAddress } from "@/app/_request/context";
import { setSessionCookies } from "@/app/_request/session-cookies";
import type { ActionResult } from "@/components/forms/action-result";
import { signIn, signOut } from "@/lib/access/sessions";
import { completeSetup } from "@/lib/access/setup";
import { pageContext } from "@/lib/core/page-context";

async function startSession(credentials: unknown): Promise<void> {
  await setSessionCookies(await signIn(pageContext(), await clientAddress(), credentials));
}

export async function signInAction(input: unknown): Promise<ActionResult<void>> {
  return act(() => startSession(input));
}

export async function signOutAction(): Promise<ActionResult<void>> {
  return act(async () => setSessionCookies(await signOut(pageContext(), await headers())));
}

export async function completeSetupAction(input: unknown): Promise<ActionResult<{ slug: string }>> {
  return act(async () => {
    const project = await completeSetup(pageContext(), input);
    await startSession(input);
    return project;
  });
}
