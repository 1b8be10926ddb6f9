import { symmetricDecrypt, symmetricEncrypt } from "better-auth/crypto";
import { and, eq } from "drizzle-orm";
import { z } from "zod";
import { connections } from "@/db/schema";
import type { ServerContext } from "@/lib/core/context";
import { notFound } from "@/lib/core/errors";
import { WebhookSource, type Connection } from "./schemas";

export type ConnectionRow = typeof connections.$inferSelect;

export async function findConnection(
  { db }: ServerContext,
  projectId: number,
  id: string,
): Promise<ConnectionRow> {
  const [row] = z.guid().safeParse(id).success
    ? await db
        .select()
        .from(connections)
        .where(and(eq(connections.projectId, projectId), eq(connections.id, id)))
    : [];
  if (!row) throw notFound("connection");
  return row;
}

export function toConnection({ publicUrl }: ServerContext, row: ConnectionRow): Connection {
  const { projectId, encryptedSecret, ...shown } = row;
  return {
    ...shown,
    source: WebhookSource.parse(row.source),
    // The address names its project, so that looking it up touches one shard.
    url: `${publicUrl}/api/v1/webhooks/${projectId}_${row.id}`,
    createdAt: row.createdAt.toISOString(),
    revokedAt: row.revokedAt?.toISOString() ?? null,
  };
}

/** Under the server's own secret, which is not in the database: a copy of that alone cannot forge a delivery. */
export async function encryptSecret({ auth }: ServerContext, data: string): Promise<string> {
  return symmetricEncrypt({ key: (await auth.$context).secret, data });
}

/** Undefined if the server's secret has changed since. */
export async function decryptSecret({ auth }: ServerContext, data: string): Promise<string | undefined> {
  return symmetricDecrypt({ key: (await auth.$context).secret, data }).catch(() => undefined);
}
