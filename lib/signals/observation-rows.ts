// What the two ways of storing an observation share: as an event of its own, and as a row of a batch.
import { sql, type SQL } from "drizzle-orm";
import { unnestRows, type Transaction } from "@/db/client";
import { digestKey } from "@/lib/formats/hash";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import { formatInstant, toMicros } from "@/lib/formats/time";
import type { Observation } from "@/lib/formats/upss/observation";
import { unitWarnings } from "@/lib/formats/upss/units";
import { searchTexts } from "@/lib/search/observation-text";
import { addToRollups } from "@/lib/streams/rollups";
import type { SeriesLookup } from "@/lib/streams/stream-rows";

/** Rows of a batch in one chunk. Stored keys depend on it, so it must never change. */
export const CHUNK_ROWS = 10_000;

export function chunkKey(source: string, envelopeId: string, row: number): string {
  return digestKey(source, envelopeId, String(Math.floor(row / CHUNK_ROWS)));
}

export interface ObservationRow {
  key: string;
  batchRow?: number;
  data: Observation;
  text: string | null;
}

/** Postgres would round a finer time, and knows no offset beyond 16 hours. */
function storedTime(timestamp: string): string {
  return /:\d\d(\.\d{1,6})?Z$/.test(timestamp) ? timestamp : formatInstant(toMicros(timestamp));
}

/** Inserts the rows that are new, with their rollups, and gives their keys. */
export async function insertObservations(
  tx: Transaction,
  { projectId, series }: { projectId: number; series: SeriesLookup },
  rows: ObservationRow[],
): Promise<Set<string>> {
  const searched = searchTexts(rows.map(({ data }) => data));
  const given = unnestRows(rows, {
    event_key: ["uuid", ({ key }) => key],
    batch_row: ["int", ({ batchRow }) => batchRow ?? null],
    series_id: ["bigint", ({ data }) => series(data).id],
    observed_at: ["timestamptz", ({ data }) => storedTime(data.timestamp)],
    value: ["float8", ({ data }) => data.value],
    uncertainty: ["float8", ({ data }) => data.uncertainty ?? null],
    quality: ["text", ({ data }) => data.quality ?? null],
    subject: ["text", ({ data }) => data.subject ?? null],
    is_personal: ["boolean", ({ data }) => data.pii === true],
    event_text: ["text", ({ text }) => text],
    search_text: ["text", ({ data }) => searched.get(data) ?? null],
  });
  // In key order, so that two overlapping batches wait for each other instead of deadlocking.
  const ifNew: SQL = rows[0]?.batchRow === undefined ? sql`order by event_key on conflict do nothing` : sql``;
  const inserted = await tx.execute<{ event_key: string }>(sql`
    with inserted as (
      insert into observations (project_id, ${given.columns})
      select ${projectId}::int, * from ${given.rows} ${ifNew}
      returning project_id, event_key, series_id, observed_at, value, quality, uncertainty
    ), rolled_up as (${addToRollups(sql`inserted`)})
    select distinct event_key from inserted`);
  return new Set(inserted.map((row) => row.event_key));
}

/** Once for each unit, however many observations are in it. */
export function warnOfUnits(
  stored: { position: Position; data: Observation }[],
  { series, report, field }: { series: SeriesLookup; report: ReportBuilder; field: string },
): void {
  for (const { position, data } of stored) {
    const { id, addsUnit } = series(data);
    report.warnOnce(`unit ${data.unit}`, position, () => unitWarnings(data.unit, field));
    if (!addsUnit) continue;
    report.warnOnce(`series ${id}`, position, () => [
      { field, reason: "differs from this stream's earlier unit; the two are charted apart" },
    ]);
  }
}
