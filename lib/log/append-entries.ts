import { eq } from "drizzle-orm";
import { onlyRow, type Transaction } from "@/db/client";
import { logEntries, logNodes, logs } from "@/db/schema";
import { subtreesOf, TreeBuilder } from "@/lib/formats/log/merkle";
import { entryBytes, type LogEntry } from "@/lib/formats/log/proof";
import { brokenLog, readNodes, signCheckpoint, trustedHead, type LogOwner } from "./log-rows";

/** Makes the project's row if need be, and holds it until the transaction ends. */
export async function lockLog(tx: Transaction, projectId: number): Promise<string | null> {
  const locked = await tx
    .insert(logs)
    .values({ projectId })
    .onConflictDoUpdate({ target: logs.projectId, set: { checkpoint: logs.checkpoint } })
    .returning();
  return onlyRow(locked).checkpoint;
}

/** Call it last in the transaction that stores what the entries stand for: it makes other writers wait. */
export async function appendEntries(tx: Transaction, owner: LogOwner, entries: LogEntry[]): Promise<void> {
  const projectId = owner.project.id;
  const head = trustedHead(owner, await lockLog(tx, projectId));
  const tree = new TreeBuilder(await readNodes(tx, projectId, subtreesOf([0, head.size])));
  if (Buffer.compare(tree.head.root, head.root) !== 0)
    throw brokenLog("its tree does not match its checkpoint");

  const added = await tx
    .insert(logEntries)
    .values(entries.map((entry, offset) => ({ projectId, index: head.size + offset, ...entry })))
    .onConflictDoNothing()
    .returning({ index: logEntries.index });
  if (added.length < entries.length) throw brokenLog("it holds an entry whose record or checkpoint is gone");

  const nodes = entries.flatMap((entry) => tree.append(entryBytes(entry)));
  await tx
    .insert(logNodes)
    .values(nodes.map((node) => ({ projectId, ...node, hash: Buffer.from(node.hash).toString("hex") })));
  await tx
    .update(logs)
    .set({ checkpoint: signCheckpoint(owner, tree.head).checkpoint })
    .where(eq(logs.projectId, projectId));
}
