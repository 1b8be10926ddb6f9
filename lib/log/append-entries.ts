import { randomBytes } from "node:crypto";
import { sql } from "drizzle-orm";
import { onlyRow, unnestRows, type Transaction } from "@/db/client";
import { isDuplicateKey } from "@/db/errors";
import { executePrepared } from "@/db/prepared";
import { subtreesOf, TreeBuilder } from "@/lib/formats/log/merkle";
import { entryBytes, type LogEntry } from "@/lib/formats/log/proof";
import { brokenLog, readNodes, signCheckpoint, trustedHead, type LogOwner } from "./log-rows";

/** The salt keeps anyone who holds only the log's hashes from confirming a guess at the entry. */
export function saltedEntry(kind: string, hash: string): LogEntry {
  return { kind, hash, salt: randomBytes(16).toString("hex") };
}

/** Makes the project's row if need be, and holds it until the transaction ends. */
export async function lockLog(tx: Transaction, projectId: number): Promise<string | null> {
  const locked = await executePrepared<{ checkpoint: string | null }>(
    tx,
    sql`
    insert into logs (project_id) values (${projectId})
    on conflict (project_id) do update set checkpoint = logs.checkpoint returning checkpoint`,
  );
  return onlyRow(locked).checkpoint;
}

/** Call it last in the transaction that stores what the entries stand for: it makes other writers wait. */
export async function appendEntries(tx: Transaction, owner: LogOwner, entries: LogEntry[]): Promise<void> {
  const projectId = owner.project.id;
  const head = trustedHead(owner, await lockLog(tx, projectId));
  const tree = new TreeBuilder(await readNodes(tx, projectId, subtreesOf([0, head.size])));
  if (Buffer.compare(tree.head.root, head.root) !== 0)
    throw brokenLog("its tree does not match its checkpoint");

  const numbered = entries.map((entry, offset) => ({ index: head.size + offset, ...entry }));
  const newEntries = unnestRows(numbered, {
    index: ["bigint", ({ index }) => index],
    kind: ["text", ({ kind }) => kind],
    hash: ["text", ({ hash }) => hash],
    salt: ["text", ({ salt }) => salt],
  });
  const newNodes = unnestRows(
    entries.flatMap((entry) => tree.append(entryBytes(entry))),
    {
      level: ["smallint", ({ level }) => level],
      index: ["bigint", ({ index }) => index],
      hash: ["text", ({ hash }) => Buffer.from(hash).toString("hex")],
    },
  );
  // Sent together, because the log stays locked for every round trip.
  await Promise.all([
    executePrepared(
      tx,
      sql`
      insert into log_entries (project_id, ${newEntries.columns}) select ${projectId}::int, * from ${newEntries.rows}`,
    ),
    executePrepared(
      tx,
      sql`
      insert into log_nodes (project_id, ${newNodes.columns}) select ${projectId}::int, * from ${newNodes.rows}`,
    ),
    executePrepared(
      tx,
      sql`
      update logs set checkpoint = ${signCheckpoint(owner, { ...tree.head, origin: head.origin }).checkpoint} where project_id = ${projectId}`,
    ),
  ]).catch((error: unknown) => {
    throw isDuplicateKey(error) ? brokenLog("it holds an entry whose record or checkpoint is gone") : error;
  });
}
