import { sql, type SQL } from "drizzle-orm";
import { arrayParam, type Transaction } from "@/db/client";
import { referenceKey } from "@/lib/formats/evidence/signals";

/** The statement that forgets which traces these signals were sent with. */
export function unlinkSignals(projectId: number, signalKeys: SQL): SQL {
  return sql`delete from signal_traces where project_id = ${projectId} and signal_key = any(${signalKeys})`;
}

async function unlink(
  tx: Transaction,
  projectId: number,
  kind: "operational" | "context",
  ids: string[],
): Promise<void> {
  await tx.execute(
    unlinkSignals(
      projectId,
      arrayParam(
        ids.map((id) => referenceKey({ kind, id })),
        "uuid",
      ),
    ),
  );
}

/** With the payloads that they were mapped from, and the excerpts of deliveries that are as old. */
export async function removeOperationalSignals(
  tx: Transaction,
  projectId: number,
  ids: string[],
): Promise<void> {
  const gone = await tx.execute<{ last_seen_at: string }>(sql`
    delete from operational_signals where project_id = ${projectId} and id = any(${arrayParam(ids, "text")})
    returning last_seen_at`);
  // Not only their latest: a repeat leaves the payload before it behind.
  await tx.execute(sql`
    delete from source_payloads
    where project_id = ${projectId}
      and not exists (select from operational_signals where project_id = ${projectId} and payload_key = key)`);
  await unlink(tx, projectId, "operational", ids);
  const times = gone.map((row) => row.last_seen_at);
  const [latest] = await tx.execute<{ at: string | null }>(
    sql`select max(at)::text as at from unnest(${arrayParam(times, "timestamptz")}) as at`,
  );
  // A delivery is noted just after its signals are stored.
  await tx.execute(sql`
    update deliveries set excerpt = null
    where project_id = ${projectId}
      and received_at <= ${latest?.at ?? null}::text::timestamptz + interval '1 minute'`);
}

export async function removeCollections(tx: Transaction, projectId: number, ids: string[]): Promise<void> {
  const given = arrayParam(ids, "uuid");
  await unlink(tx, projectId, "context", ids);
  await tx.execute(
    sql`delete from context_signals where project_id = ${projectId} and collection_id = any(${given})`,
  );
  await tx.execute(
    sql`delete from context_collections where project_id = ${projectId} and id = any(${given})`,
  );
}
