import { randomUUID } from "node:crypto";
import { and, desc, eq } from "drizzle-orm";
import { onlyRow } from "@/db/client";
import { connections, deliveries } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { randomSecret } from "@/lib/access/tokens";
import { recordAudit } from "@/lib/audit/record-audit";
import type { AuditAction } from "@/lib/audit/schemas";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import type { Page } from "@/lib/core/paging";
import { DEFAULT_MAPPING } from "@/lib/formats/sources/mapping";
import { encryptSecret, findConnection, toConnection, type ConnectionRow } from "./connection-rows";
import { Delivery, NewConnection, NewSecret, type Connection, type ConnectionWithSecret } from "./schemas";

export async function createConnection(
  context: ProjectContext,
  input: unknown,
): Promise<ConnectionWithSecret> {
  authorise(context, "administer");
  const {
    secret = randomSecret(),
    domain = DEFAULT_MAPPING.domain,
    p1IsCritical = false,
    ...named
  } = parseInput(NewConnection, input);
  const encryptedSecret = await encryptSecret(context, secret);
  return inTransaction(context.db, async (tx) => {
    const rows = await tx
      .insert(connections)
      .values({
        ...named,
        projectId: context.project.id,
        id: randomUUID(),
        domain,
        p1IsCritical,
        encryptedSecret,
      })
      .returning();
    await recordAudit(tx, context, { action: "webhook.create", subject: named.name });
    return { ...toConnection(context, onlyRow(rows)), secret };
  });
}

export async function listConnections(context: ProjectContext): Promise<Page<Connection>> {
  authorise(context, "administer");
  const rows = await context.db
    .select()
    .from(connections)
    .where(eq(connections.projectId, context.project.id))
    .orderBy(desc(connections.createdAt));
  return { items: rows.map((row) => toConnection(context, row)), nextCursor: null };
}

export async function getConnection(context: ProjectContext, id: string): Promise<Connection> {
  authorise(context, "administer");
  return toConnection(context, await findConnection(context, context.project.id, id));
}

async function update(
  context: ProjectContext,
  id: string,
  action: AuditAction,
  values: Partial<ConnectionRow>,
): Promise<Connection> {
  const isThisOne = and(eq(connections.projectId, context.project.id), eq(connections.id, id));
  return inTransaction(context.db, async (tx) => {
    const row = onlyRow(await tx.update(connections).set(values).where(isThisOne).returning());
    await recordAudit(tx, context, { action, subject: row.name });
    return toConnection(context, row);
  });
}

/** PagerDuty and Zendesk choose the secret themselves, and only once they have the address. */
export async function replaceSecret(
  context: ProjectContext,
  id: string,
  input: unknown,
): Promise<ConnectionWithSecret> {
  await getConnection(context, id);
  const { secret = randomSecret() } = parseInput(NewSecret, input);
  return {
    ...(await update(context, id, "webhook.secret", {
      encryptedSecret: await encryptSecret(context, secret),
    })),
    secret,
  };
}

export async function revokeConnection(context: ProjectContext, id: string): Promise<Connection> {
  const connection = await getConnection(context, id);
  return connection.revokedAt ? connection : update(context, id, "webhook.revoke", { revokedAt: new Date() });
}

/** Newest first. */
export async function listDeliveries(context: ProjectContext, id: string): Promise<Page<Delivery>> {
  await getConnection(context, id);
  const rows = await context.db
    .select()
    .from(deliveries)
    .where(and(eq(deliveries.projectId, context.project.id), eq(deliveries.connectionId, id)))
    .orderBy(desc(deliveries.id));
  return {
    items: rows.map((row) => Delivery.parse({ ...row, receivedAt: row.receivedAt.toISOString() })),
    nextCursor: null,
  };
}
