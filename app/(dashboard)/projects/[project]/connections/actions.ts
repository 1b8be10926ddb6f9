"use server";

import { actIn, type Answer } from "@/app/_request/act";
import { createConnection, replaceSecret, revokeConnection } from "@/lib/connections/manage-connections";
import type { Connection, ConnectionWithSecret } from "@/lib/connections/schemas";

export async function createConnectionAction(project: string, input: unknown): Answer<ConnectionWithSecret> {
  return actIn(project, (context) => createConnection(context, input));
}

export async function replaceSecretAction(
  project: string,
  id: string,
  input: unknown,
): Answer<ConnectionWithSecret> {
  return actIn(project, (context) => replaceSecret(context, id, input));
}

export async function revokeConnectionAction(project: string, id: string): Answer<Connection> {
  return actIn(project, (context) => revokeConnection(context, id));
}
