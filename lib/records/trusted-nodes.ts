import { and, eq } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { trustedNodes } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { authorise } from "@/lib/access/permissions";
import { recordAudit } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField, notFound } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import type { KeyDocument } from "@/lib/formats/cer/key-document";
import type { LogOwner } from "@/lib/log/log-rows";
import { NodeId, TrustedNodeInput, TrustNodeForm } from "./schemas";

/** This server's keys first, then those of the nodes that the project trusts. */
export async function trustedDocuments({
  db,
  node,
  project,
}: LogOwner & { db: Queryable }): Promise<KeyDocument[]> {
  const own = node.keyDocument;
  const rows = await db
    .select()
    .from(trustedNodes)
    .where(eq(trustedNodes.projectId, project.id))
    .orderBy(trustedNodes.nodeId);
  const others = rows.map(({ documentText }) => JSON.parse(documentText) as KeyDocument);
  // A row in the database must never be able to add a key to this server's own name.
  return [own, ...others.filter(({ nodeId }) => nodeId !== own.nodeId)];
}

export async function listTrustedNodes(context: ProjectContext): Promise<KeyDocument[]> {
  authorise(context, "read");
  return (await trustedDocuments(context)).slice(1);
}

/** A newer document of the same node replaces the old, which is how its rotations and revocations arrive. */
export async function trustNode(context: ProjectContext, input: unknown): Promise<{ nodeId: string }> {
  authorise(context, "administer");
  const document = parseInput(TrustedNodeInput, input);
  const { nodeId } = document;
  if (nodeId === context.node.keyDocument.nodeId)
    throw invalidField("nodeId", "is this server's own, which is always trusted");
  const documentText = JSON.stringify(document);
  await inTransaction(context.db, async (tx) => {
    await tx
      .insert(trustedNodes)
      .values({ projectId: context.project.id, nodeId, documentText })
      .onConflictDoUpdate({ target: [trustedNodes.projectId, trustedNodes.nodeId], set: { documentText } });
    await recordAudit(tx, context, { action: "node.trust", subject: nodeId });
  });
  return { nodeId };
}

export async function trustNodeFromForm(
  context: ProjectContext,
  input: unknown,
): Promise<{ nodeId: string }> {
  authorise(context, "administer");
  return trustNode(context, parseInput(TrustNodeForm, input).document);
}

export async function distrustNode(context: ProjectContext, input: unknown): Promise<{ nodeId: string }> {
  authorise(context, "administer");
  const { id } = parseInput(z.object({ id: NodeId }), input);
  return inTransaction(context.db, async (tx) => {
    const [removed] = await tx
      .delete(trustedNodes)
      .where(and(eq(trustedNodes.projectId, context.project.id), eq(trustedNodes.nodeId, id)))
      .returning({ nodeId: trustedNodes.nodeId });
    if (!removed) throw notFound("trusted node");
    await recordAudit(tx, context, { action: "node.distrust", subject: id });
    return removed;
  });
}
