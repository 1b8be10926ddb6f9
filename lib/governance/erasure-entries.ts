// An erasure is an entry in the log, which only this server's key can add. So a deletion cannot pass for one.
import type { erasedRecords } from "@/db/schema";
import { sha256Hex } from "@/lib/formats/hash";
import type { LogEntry } from "@/lib/formats/log/proof";

export const ERASURE_KIND = "erasure";

export type ErasedRow = typeof erasedRecords.$inferSelect;

const hashOf = (...parts: unknown[]): string => `sha256:${sha256Hex(JSON.stringify(parts))}`;

/** Commits to all that stays of the record. */
export function recordErasureHash(row: ErasedRow): string {
  const { certificateHash, executionKey, classification, receiptText, cause, erasedAt } = row;
  const place = [executionKey, row.runKey, row.stepIndex];
  return hashOf("record", certificateHash, ...place, classification, receiptText, cause, erasedAt);
}

/** For what goes with a record and leaves nothing but its entry. */
export function entryErasureHash({ kind, hash }: Omit<LogEntry, "salt">): string {
  return hashOf(kind, hash);
}
