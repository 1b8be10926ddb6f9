"use server";

import { act, type Answer } from "@/app/_request/act";
import { userContext } from "@/app/_request/context";
import { createProject } from "@/lib/access/create-project";
import { loadSampleForUser } from "@/lib/sample/load-sample";

export async function createProjectAction(input: unknown): Answer<{ slug: string }> {
  return act(async () => createProject(await userContext(), input));
}

export async function loadSampleAction(): Answer<{ slug: string }> {
  return act(async () => loadSampleForUser(await userContext()));
}
