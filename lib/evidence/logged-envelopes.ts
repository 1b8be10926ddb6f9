import type { Transaction } from "@/db/client";
import type { ProjectContext } from "@/lib/core/context";
import { createEnvelope, envelopeHash, type SignedEnvelope } from "@/lib/formats/envelope/create";
import { appendEntries, saltedEntry } from "@/lib/log/append-entries";

export function signEnvelope(
  { node }: ProjectContext,
  payload: { type: string },
  parentId?: string,
): { envelope: SignedEnvelope; hash: string } {
  const envelope = createEnvelope(
    payload,
    { creator: node.signer.nodeId, contentType: payload.type, parentId },
    node.envelopeKey,
  );
  return { envelope, hash: envelopeHash(envelope) };
}

export function logEnvelope(
  tx: Transaction,
  context: ProjectContext,
  entry: { kind: "pack" | "review"; hash: string },
): Promise<void> {
  return appendEntries(tx, context, [saltedEntry(entry.kind, entry.hash)]);
}
