// The stored log. Nothing here authorises: the operation that calls it must have.
import { eq, sql } from "drizzle-orm";
import { unnestRows, type Queryable } from "@/db/client";
import { logs } from "@/db/schema";
import type { ProjectAccess, ServerContext } from "@/lib/core/context";
import { AppError, isAppError } from "@/lib/core/errors";
import { checkpointText, isLogOf, keysOfLog, logOrigin, parseCheckpoint } from "@/lib/formats/log/checkpoint";
import {
  combine,
  subtreesOf,
  type Hash,
  type Span,
  type Subtree,
  type TreeHead,
  type TreeNode,
} from "@/lib/formats/log/merkle";
import { checkNote, formatNote, type NoteKey } from "@/lib/formats/log/note";

/** Whose log it is, and who signs it. */
export type LogOwner = Pick<ServerContext, "node"> & { project: Pick<ProjectAccess["project"], "id"> };

/** Without an origin, the log has its first name. */
export type LogHead = TreeHead & { origin?: string | undefined };

export function brokenLog(cause: string): AppError {
  return new AppError(
    "LOG_BROKEN",
    `This project's log cannot be used, because ${cause}. Run attestary audit.`,
  );
}

export function signCheckpoint(
  { node: { signer }, project }: LogOwner,
  head: LogHead,
): { checkpoint: string; key: NoteKey } {
  const key = { name: head.origin ?? logOrigin(signer.nodeId, project.id), publicKey: signer.publicKey };
  const text = checkpointText(key.name, head);
  return { checkpoint: formatNote(text, key, signer.sign(text)), key };
}

/**
 * The server signs only what follows from something that it signed before. Otherwise it would lend its
 * key to whatever was written into the database. A retired or revoked key of its own still counts here.
 */
export function trustedHead(
  { node: { keyDocument }, project }: LogOwner,
  stored: string | null | undefined,
): LogHead {
  if (stored == null) return { size: 0, root: combine([]) };
  const checkpoint = parseCheckpoint(stored);
  const origin = checkpoint.ok ? checkpoint.value.origin : "";
  const keys = keysOfLog(origin, [keyDocument], () => true);
  if (
    checkpoint.ok &&
    isLogOf(origin, keyDocument.nodeId, project.id) &&
    checkNote(checkpoint.value.note, keys) === "valid"
  )
    return checkpoint.value;
  throw brokenLog(
    "its checkpoint was not signed with this server's keys (replicas must share ATTESTARY_SIGNING_KEYS)",
  );
}

async function storedCheckpoint(db: Queryable, projectId: number): Promise<string | null | undefined> {
  const [log] = await db.select().from(logs).where(eq(logs.projectId, projectId));
  return log?.checkpoint;
}

export async function readHead(db: Queryable, owner: LogOwner): Promise<LogHead> {
  return trustedHead(owner, await storedCheckpoint(db, owner.project.id));
}

/** In the order asked for. A node that is missing is undefined. */
export async function findNodes(
  db: Queryable,
  projectId: number,
  subtrees: Subtree[],
): Promise<(TreeNode | undefined)[]> {
  if (subtrees.length === 0) return [];
  const wanted = unnestRows(subtrees, {
    level: ["smallint", ({ level }) => level],
    index: ["bigint", ({ index }) => index],
  });
  // `limit` makes each a look-up by key, however stale the statistics.
  const rows = await db.execute<{ level: number; index: string; hash: string }>(sql`
    select level, index, hash from ${wanted.rows}, lateral (
      select hash from log_nodes where project_id = ${projectId} and level = given.level and index = given.index limit 1
    ) as node`);
  const hashes = new Map(
    rows.map(({ level, index, hash }) => [`${level} ${index}`, Buffer.from(hash, "hex")]),
  );
  return subtrees.map((subtree) => {
    const hash = hashes.get(`${subtree.level} ${subtree.index}`);
    return hash && { ...subtree, hash };
  });
}

export async function readNodes(db: Queryable, projectId: number, subtrees: Subtree[]): Promise<TreeNode[]> {
  const nodes = await findNodes(db, projectId, subtrees);
  if (!nodes.every((node) => node !== undefined)) throw brokenLog("part of its tree is missing");
  return nodes;
}

export async function hashSpans(db: Queryable, projectId: number, spans: Span[]): Promise<Hash[]> {
  const parts = spans.map(subtreesOf);
  const nodes = await readNodes(db, projectId, parts.flat());
  return parts.map((subtrees) => combine(nodes.splice(0, subtrees.length).map(({ hash }) => hash)));
}

/** A damaged log must not keep people from their records, whose receipts still hold. */
export async function orLogFault<Value>(read: Promise<Value>): Promise<{ value?: Value; fault?: string }> {
  try {
    return { value: await read };
  } catch (error) {
    if (isAppError(error) && error.code === "LOG_BROKEN") return { fault: error.message };
    throw error;
  }
}
