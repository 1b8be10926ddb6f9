"use server";

import { act, type Answer } from "@/app/_request/act";
import { clientAddress, userContext } from "@/app/_request/context";
import { setSessionCookies } from "@/app/_request/session-cookies";
import { changePassword } from "@/lib/access/passwords";

export async function changePasswordAction(input: unknown): Answer<true> {
  return act(async () => {
    await setSessionCookies(await changePassword(await userContext(), await clientAddress(), input));
    return true as const;
  });
}
