import { and, eq, sql } from "drizzle-orm";
import { arrayParam, unnestRows, type Transaction } from "@/db/client";
import { observations } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import { canonicalJson } from "@/lib/formats/cer/canonical";
import { digestKey } from "@/lib/formats/hash";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import { formatInstant, toMicros } from "@/lib/formats/time";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { addToRollups } from "@/lib/streams/rollups";
import { raiseClassifications, resolveSeries, type SeriesLookup } from "@/lib/streams/stream-rows";
import { reviveObservation } from "./stored-signals";

/** Signals in one transaction. */
export const BATCH_SIZE = 5000;

export interface ReceivedObservation {
  position: Position;
  /** What is stored. `event` is its checked, normal form. */
  text: string;
  event: ObservationEvent;
}

type Keyed = ReceivedObservation & { key: string };

/** Commits a batch with its rollups. Of events with one source and id, the first copy wins. */
export async function storeObservations(
  { db, project }: ProjectContext,
  received: ReceivedObservation[],
  report: ReportBuilder,
): Promise<void> {
  if (received.length === 0) return;
  const batch = received.map((item) => ({ ...item, key: digestKey(item.event.source, item.event.id) }));
  const firstCopies = new Map(batch.toReversed().map((item) => [item.key, item]));

  const { stored, changed, series } = await inTransaction(db, async (tx) => {
    const series = await resolveSeries(
      tx,
      project.id,
      batch.map(({ event }) => event.data),
    );
    const newKeys = await insertNew(tx, project.id, [...firstCopies.values()], series);
    const isStored = (item: Keyed): boolean => newKeys.has(item.key) && firstCopies.get(item.key) === item;
    const stored = batch.filter(isStored);
    await raiseClassifications(
      tx,
      project.id,
      stored.map(({ event }) => event.data),
    );
    return {
      stored,
      series,
      changed: await findChanged(
        tx,
        project.id,
        batch.filter((item) => !isStored(item)),
      ),
    };
  });

  report.count({ accepted: stored.length, duplicates: batch.length - stored.length });
  for (const { position } of changed) {
    report.warn(position, [
      { field: "id", reason: "is already stored with other content; the first copy is kept" },
    ]);
  }
  const warned = new Set<number>();
  for (const { position, event } of stored) {
    const { id, addsUnit } = series(event.data);
    if (!addsUnit || warned.has(id)) continue;
    warned.add(id);
    report.warn(position, [
      { field: "data.unit", reason: "differs from this stream's earlier unit; the two are charted apart" },
    ]);
  }
}

async function insertNew(
  tx: Transaction,
  projectId: number,
  batch: Keyed[],
  series: SeriesLookup,
): Promise<Set<string>> {
  const given = unnestRows(batch, {
    event_key: ["uuid", ({ key }) => key],
    series_id: ["bigint", ({ event }) => series(event.data).id],
    observed_at: ["timestamptz", ({ event }) => formatInstant(toMicros(event.data.timestamp))],
    value: ["float8", ({ event }) => event.data.value],
    subject: ["text", ({ event }) => event.data.subject ?? null],
    event_text: ["text", ({ text }) => text],
  });
  // In key order, so that two overlapping batches wait for each other instead of deadlocking.
  const rows = await tx.execute<{ event_key: string }>(sql`
    with inserted as (
      insert into observations (project_id, ${given.columns})
      select ${projectId}::int, * from ${given.rows} order by event_key
      on conflict do nothing
      returning project_id, event_key, series_id, observed_at, value
    ), rolled_up as (${addToRollups(sql`inserted`)})
    select event_key from inserted`);
  return new Set(rows.map((row) => row.event_key));
}

/** A rerun has a new provenance and is still the same observation. */
function substance({ data }: ObservationEvent): string {
  return canonicalJson(JSON.parse(JSON.stringify({ ...data, provenance_id: null })));
}

async function findChanged(tx: Transaction, projectId: number, repeats: Keyed[]): Promise<Keyed[]> {
  if (repeats.length === 0) return [];
  const keys = arrayParam(
    repeats.map(({ key }) => key),
    "uuid",
  );
  const rows = await tx
    .select({ key: observations.eventKey, text: observations.eventText })
    .from(observations)
    .where(and(eq(observations.projectId, projectId), sql`${observations.eventKey} = any(${keys})`));
  const storedText = new Map(rows.map(({ key, text }) => [key, text]));
  return repeats.filter(({ key, text, event }) => {
    const first = storedText.get(key) ?? text;
    return first !== text && substance(reviveObservation(first)) !== substance(event);
  });
}
