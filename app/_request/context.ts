// The request's context, for loaders and actions alike. `cache` makes each read happen once a request.
import { headers } from "next/headers";
import { cache } from "react";
import { listMemberships } from "@/lib/access/list-memberships";
import { accessAsMember } from "@/lib/access/project-access";
import { findSessionUser } from "@/lib/access/sessions";
import { CLIENT_ADDRESS_HEADER } from "@/lib/access/throttle";
import type { ProjectContext, UserContext } from "@/lib/core/context";
import { AppError } from "@/lib/core/errors";
import { pageContext } from "@/lib/core/page-context";
import { traceAuth } from "@/lib/sdk/tracing/layers";

export const currentUser = cache(async () => {
  const given = await headers();
  return traceAuth("session", () => findSessionUser(pageContext(), given));
});

export const userContext = cache(async (): Promise<UserContext> => {
  const user = await currentUser();
  if (!user)
    throw new AppError("UNAUTHORIZED", "You are signed out. Sign in again in another tab, then retry.");
  return { ...pageContext(), user };
});

export const projectContext = cache(async (slug: string): Promise<ProjectContext> => {
  const context = await userContext();
  return { ...context, ...(await traceAuth("project", () => accessAsMember(context, context.user, slug))) };
});

export const currentMemberships = cache(async () => listMemberships(await userContext()));

export async function clientAddress(): Promise<string> {
  return (await headers()).get(CLIENT_ADDRESS_HEADER) ?? "";
}
