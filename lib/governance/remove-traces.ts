import { sql } from "drizzle-orm";
import { arrayParam, type Transaction } from "@/db/client";

/** A resource's attributes are kept once for all the spans that share them, and go with the last. */
async function removeUnusedOrigins(tx: Transaction, projectId: number, keys: string[]): Promise<void> {
  const unused = await tx.execute<{ key: string }>(sql`
    select key from unnest(${arrayParam(keys, "uuid")}) as key
    where not exists (select from spans where project_id = ${projectId} and origin_key = key)`);
  if (unused.length === 0) return;
  // Waits for writers that count on one of them being there. Only a trace that has just grown can use one now.
  await tx.execute(sql`lock table span_origins in share row exclusive mode`);
  await tx.execute(sql`
    delete from span_origins
    where project_id = ${projectId} and origin_key = any(${arrayParam(
      unused.map(({ key }) => key),
      "uuid",
    )})
      and origin_key not in (
        select origin_key from traces join spans using (project_id, trace_id)
        where project_id = ${projectId} and last_received_at > now() - interval '1 minute')`);
}

/** Their share links go by cascade. */
export async function removeTraces(tx: Transaction, projectId: number, traceIds: string[]): Promise<void> {
  const which = sql`project_id = ${projectId} and trace_id = any(${arrayParam(traceIds, "text")})`;
  // The summary first: spans that arrive meanwhile wait for it, and then start a trace of their own.
  for (const table of ["traces", "trace_pieces", "signal_traces"])
    await tx.execute(sql`delete from ${sql.identifier(table)} where ${which}`);
  const origins = await tx.execute<{ origin_key: string }>(sql`
    with gone as (delete from spans where ${which} returning origin_key) select distinct origin_key from gone`);
  await removeUnusedOrigins(
    tx,
    projectId,
    origins.map((row) => row.origin_key),
  );
}
