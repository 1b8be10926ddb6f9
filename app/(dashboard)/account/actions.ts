"use server";

import { headers } from "next/headers";
import { act, type Answer } from "@/app/_request/act";
import { userContext } from "@/app/_request/context";
import { changePassword } from "@/lib/access/passwords";

export async function changePasswordAction(input: unknown): Answer<true> {
  return act(async () => {
    await changePassword(await userContext(), await headers(), input);
    return true as const;
  });
}
