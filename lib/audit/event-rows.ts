import type { Transaction } from "@/db/client";
import type { auditEvents } from "@/db/schema";
import { sha256Hex } from "@/lib/formats/hash";
import { appendEntries, saltedEntry } from "@/lib/log/append-entries";
import type { LogOwner } from "@/lib/log/log-rows";

export type EventRow = typeof auditEvents.$inferSelect;

/** A late entry vouches only that the event was in the database by then, so it has a kind of its own. */
export const EVENT_KINDS = { prompt: "audit", late: "audit-late" } as const;

export function hashEvent(row: Omit<EventRow, "id" | "hash" | "isPending">): string {
  const { projectId, at, action, actorKind, actorId, actorName, subject, detailsText, nonce } = row;
  const parts = [projectId, at, action, actorKind, actorId, actorName, subject, detailsText, nonce];
  return `sha256:${sha256Hex(JSON.stringify(parts))}`;
}

export function logEvents(tx: Transaction, owner: LogOwner, kind: string, hashes: string[]): Promise<void> {
  return appendEntries(
    tx,
    owner,
    hashes.map((hash) => saltedEntry(kind, hash)),
  );
}
