// For each kind: what makes it old, and how a batch of it is removed.
import { sql, type SQL } from "drizzle-orm";
import { onlyRow, type Queryable, type Transaction } from "@/db/client";
import { DAY_MS } from "@/lib/access/schemas";
import type { LogOwner } from "@/lib/log/log-rows";
import { DAY, inSeconds } from "@/lib/streams/buckets";
import { removeObservations } from "./remove-observations";
import { removeRecords } from "./remove-records";
import { removeCollections, removeOperationalSignals } from "./remove-signals";
import { removeTraces } from "./remove-traces";
import type { RetainedKind } from "./schemas";

interface Expiry {
  count(db: Queryable, projectId: number, cutoff: SQL): Promise<number>;
  /** Gives how many went; none means that none is left. */
  removeBatch(tx: Transaction, owner: LogOwner, cutoff: SQL): Promise<number>;
}

const OBSERVATIONS_PER_BATCH = 50_000;
const ROWS_PER_BATCH = 500;

/** The start of a UTC day, so that data goes once a day, and daily totals can count it. */
export function cutoffFor(days: number): SQL {
  return sql`${new Date((Math.floor(Date.now() / DAY_MS) - days) * DAY_MS).toISOString()}::timestamptz`;
}

async function countBy(db: Queryable, query: SQL): Promise<number> {
  return Number(onlyRow(await db.execute<{ count: string | null }>(query)).count);
}

function byColumn(
  { table, key, time }: Record<"table" | "key" | "time", string>,
  remove: (tx: Transaction, owner: LogOwner, keys: string[]) => Promise<unknown>,
): Expiry {
  const expired = (projectId: number, cutoff: SQL): SQL =>
    sql`from ${sql.identifier(table)} where project_id = ${projectId} and ${sql.identifier(time)} < ${cutoff}`;
  return {
    count: (db, projectId, cutoff) => countBy(db, sql`select count(*) ${expired(projectId, cutoff)}`),
    async removeBatch(tx, owner, cutoff) {
      const rows = await tx.execute<{ key: string }>(
        sql`select ${sql.identifier(key)} as key ${expired(owner.project.id, cutoff)} limit ${ROWS_PER_BATCH} for update`,
      );
      if (rows.length > 0)
        await remove(
          tx,
          owner,
          rows.map((row) => row.key),
        );
      return rows.length;
    },
  };
}

export const EXPIRY: Record<RetainedKind, Expiry> = {
  observations: {
    count: (db, projectId, cutoff) =>
      countBy(
        db,
        sql`
        select sum(count + missing) as count from rollups
        where project_id = ${projectId} and width_seconds = ${inSeconds(DAY)} and starts_at < ${cutoff}`,
      ),
    removeBatch: (tx, { project }, cutoff) =>
      removeObservations(
        tx,
        project.id,
        sql`ctid = any(array(
        select oldest.ctid from series cross join lateral (
          select ctid from observations
          where project_id = ${project.id} and series_id = series.id and observed_at < ${cutoff} order by observed_at
        ) as oldest
        where series.project_id = ${project.id} limit ${OBSERVATIONS_PER_BATCH}))`,
      ),
  },
  operational: byColumn(
    { table: "operational_signals", key: "id", time: "last_seen_at" },
    (tx, { project }, ids) => removeOperationalSignals(tx, project.id, ids),
  ),
  context: byColumn(
    { table: "context_collections", key: "id", time: "received_at" },
    (tx, { project }, ids) => removeCollections(tx, project.id, ids),
  ),
  traces: byColumn({ table: "traces", key: "trace_id", time: "last_received_at" }, (tx, { project }, ids) =>
    removeTraces(tx, project.id, ids),
  ),
  records: byColumn({ table: "records", key: "certificate_hash", time: "attested_at" }, (tx, owner, hashes) =>
    removeRecords(tx, owner, hashes, "retention"),
  ),
};
