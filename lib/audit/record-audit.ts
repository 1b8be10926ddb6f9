import { randomUUID } from "node:crypto";
import { and, eq } from "drizzle-orm";
import type { Transaction } from "@/db/client";
import { apiKeys, auditEvents, users } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { Actor, NodeContext, StoreContext } from "@/lib/core/context";
import { orLogFault } from "@/lib/log/log-rows";
import { EVENT_KINDS, hashEvent, logEvents } from "./event-rows";
import type { AuditAction, AuditDetails } from "./schemas";

/** A command that has no signing keys at hand gives no `node`. */
export interface AuditContext extends Partial<Pick<NodeContext, "node">> {
  actor: { kind: Actor["kind"] | "anonymous"; id: string };
  project: { id: number };
}

export interface NewEvent {
  /** Such as `key.create`. `ACTION_LABELS` gives it words. */
  action: AuditAction;
  /** What was acted on. An event is never erased, so neither this nor `details` may hold a signal's content. */
  subject: string;
  details?: AuditDetails;
}

export async function nameOfActor(tx: Transaction, { actor, project }: AuditContext): Promise<string> {
  if (actor.kind !== "user" && actor.kind !== "key") return actor.id;
  const [found] =
    actor.kind === "user"
      ? await tx.select({ name: users.email }).from(users).where(eq(users.id, actor.id))
      : await tx
          .select({ name: apiKeys.name })
          .from(apiKeys)
          .where(and(eq(apiKeys.projectId, project.id), eq(apiKeys.id, actor.id)));
  return found?.name ?? actor.id;
}

/**
 * Call it last in the change's own transaction: it makes the log's other writers wait. A damaged log must
 * not stop anyone from signing in or revoking a key, so the event then waits for its entry.
 */
export async function recordAudit(
  tx: Transaction,
  context: AuditContext,
  { action, subject, details = {} }: NewEvent,
): Promise<{ hash: string; isPending: boolean }> {
  const { actor, project, node } = context;
  const event = {
    projectId: project.id,
    at: new Date(),
    action,
    actorKind: actor.kind,
    actorId: actor.id,
    actorName: await nameOfActor(tx, context),
    // What is hashed must be what Postgres gives back.
    subject: subject.toWellFormed().replaceAll("\0", "\uFFFD"),
    detailsText: JSON.stringify(details),
    nonce: randomUUID(),
  };
  const hash = hashEvent(event);
  const logged =
    node &&
    (await orLogFault(
      tx.transaction((step) => logEvents(step, { node, project }, EVENT_KINDS.prompt, [hash])),
    ));
  const isPending = !logged || logged.fault !== undefined;
  await tx.insert(auditEvents).values({ ...event, hash, isPending });
  return { hash, isPending };
}

/** For what changes nothing else, such as an export. Await it before the first byte goes out. */
export async function recordAccess(context: StoreContext & AuditContext, event: NewEvent): Promise<void> {
  await inTransaction(context.db, (tx) => recordAudit(tx, context, event));
}
