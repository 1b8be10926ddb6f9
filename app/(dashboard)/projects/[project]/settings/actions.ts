"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { createKey } from "@/lib/access/create-key";
import { revokeKey } from "@/lib/access/revoke-key";
import { distrustNode, trustNodeFromForm } from "@/lib/records/trusted-nodes";

export async function createKeyAction(project: string, input: unknown): Answer<{ key: string }> {
  return actIn(project, (context) => createKey(context, input));
}

export async function revokeKeyAction(project: string, input: unknown): Answer<{ id: string }> {
  return actIn(project, (context) => revokeKey(context, input));
}

export async function trustNodeAction(project: string, input: unknown): Answer<{ nodeId: string }> {
  return actIn(project, (context) => trustNodeFromForm(context, input));
}

export async function distrustNodeAction(project: string, input: unknown): Answer<{ nodeId: string }> {
  return actIn(project, (context) => distrustNode(context, input));
}
