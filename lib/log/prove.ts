import { base64 } from "@scure/base";
import { and, eq } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { logEntries } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import { consistencySpans, inclusionSpans } from "@/lib/formats/log/merkle";
import { formatVerifierKey } from "@/lib/formats/log/note";
import {
  entryBytes,
  type ConsistencyProof,
  type InclusionProof,
  type LogEntry,
} from "@/lib/formats/log/proof";
import { brokenLog, hashSpans, readHead, signCheckpoint, type LogOwner } from "./log-rows";
import type { LogStatus } from "./schemas";

/** The checkpoint is signed afresh, so that it always carries the key that is active now. */
export async function getLogStatus(context: ProjectContext): Promise<LogStatus> {
  authorise(context, "read");
  const head = await readHead(context.db, context);
  const { checkpoint, key } = signCheckpoint(context, head);
  return {
    origin: key.name,
    size: head.size,
    root: base64.encode(head.root),
    checkpoint,
    verifierKey: formatVerifierKey(key),
  };
}

export const ConsistencyQuery = z.object({
  from: z.coerce.number().int().min(0).describe("The size of the earlier checkpoint."),
  to: z.coerce.number().int().min(0).describe("The size of the later one."),
});

export async function proveConsistency(context: ProjectContext, input: unknown): Promise<ConsistencyProof> {
  authorise(context, "read");
  const { from, to } = parseInput(ConsistencyQuery, input);
  const { size } = await readHead(context.db, context);
  if (to > size) throw invalidField("to", `must be at most ${size}, the size of the log`);
  if (from > to) throw invalidField("from", "must not be larger than to");
  const hashes =
    from === 0 ? [] : await hashSpans(context.db, context.project.id, consistencySpans(from, to));
  return { hashes: hashes.map((hash) => base64.encode(hash)) };
}

/** For an operation that has found, and so may show, what the entry stands for. */
export async function proveInclusion(
  db: Queryable,
  owner: LogOwner,
  { kind, hash }: Omit<LogEntry, "salt">,
): Promise<InclusionProof> {
  const projectId = owner.project.id;
  const [entry] = await db
    .select()
    .from(logEntries)
    .where(and(eq(logEntries.projectId, projectId), eq(logEntries.kind, kind), eq(logEntries.hash, hash)));
  // Read after the entry, so the head cannot be older than it.
  const head = await readHead(db, owner);
  if (!entry || entry.index >= head.size) throw brokenLog(`this ${kind} is not in it`);
  const hashes = await hashSpans(db, projectId, inclusionSpans(entry.index, head.size));
  return {
    entry: base64.encode(entryBytes(entry)),
    index: entry.index,
    hashes: hashes.map((one) => base64.encode(one)),
    checkpoint: signCheckpoint(owner, head).checkpoint,
  };
}
