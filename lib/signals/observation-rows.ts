// What the two ways of storing an observation share: as an event of its own, and as a row of a batch.
import { sql } from "drizzle-orm";
import { unnestRows, type Transaction } from "@/db/client";
import { copyBinary } from "@/db/copy-binary";
import { digestKey } from "@/lib/formats/hash";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import { formatInstant } from "@/lib/formats/time";
import type { Point } from "@/lib/formats/upss/observation";
import { unitWarnings } from "@/lib/formats/upss/units";
import { searchTexts } from "@/lib/search/observation-text";
import { addTotals } from "@/lib/streams/rollups";
import { raiseClassifications, type Series, type SeriesLookup } from "@/lib/streams/stream-rows";
import { totalsOf } from "@/lib/streams/totals";

/** Rows of a batch in one chunk. Stored keys depend on it, so it must never change. */
export const CHUNK_ROWS = 10_000;

export function chunkKey(source: string, envelopeId: string, row: number): string {
  return digestKey(source, envelopeId, String(Math.floor(row / CHUNK_ROWS)));
}

/** It is its own position in the report, which spares every row an object. */
export interface ObservationRow extends Point, Position {
  key: string;
  batchRow: number | null;
  eventText: string | null;
  /** Set by `groupBySeries`. */
  seriesId: number;
}

/** Each series' rows, in the order given. */
export type BySeries<Row = ObservationRow> = Map<Series, Row[]>;

export function groupBySeries<Row extends ObservationRow>(rows: Row[], lookUp: SeriesLookup): BySeries<Row> {
  const groups: BySeries<Row> = new Map();
  for (const row of rows) {
    const series = lookUp(row.data);
    row.seriesId = series.id;
    if (!groups.get(series)?.push(row)) groups.set(series, [row]);
  }
  return groups;
}

const byTimeAndKey = (a: ObservationRow, b: ObservationRow): number =>
  a.time === b.time ? Number(a.key > b.key) - Number(a.key < b.key) : a.time < b.time ? -1 : 1;

/**
 * Neighbours in a chart then share pages of the table and of its index. And every writer has this one order,
 * so two overlapping batches wait for each other instead of deadlocking.
 */
export function inStoredOrder<Row extends ObservationRow>(groups: BySeries<Row>): Row[] {
  const ordered: Row[] = [];
  for (const [, rows] of [...groups].sort(([a], [b]) => a.id - b.id))
    for (const row of rows.toSorted(byTimeAndKey)) ordered.push(row);
  return ordered;
}

const COPIED = {
  table: "observations",
  columns: [
    "project_id",
    "event_key",
    "batch_row",
    "series_id",
    "observed_at",
    "value",
    "uncertainty",
    "is_personal",
    "quality",
    "subject",
    "event_text",
    "search_text",
  ],
};

/** Fails with a unique violation if an event among them is stored already. */
export function copyObservations(tx: Transaction, projectId: number, rows: ObservationRow[]): Promise<void> {
  const searched = searchTexts(rows);
  return copyBinary(tx, COPIED, rows, (row, out) => {
    const { data } = row;
    out.int(projectId);
    out.uuid(row.key);
    out.int(row.batchRow);
    out.bigint(row.seriesId);
    out.timestamptz(row.time);
    out.float8(data.value);
    out.float8(data.uncertainty);
    out.boolean(data.pii === true);
    out.text(data.quality);
    out.text(data.subject);
    out.text(row.eventText);
    out.text(searched.size > 0 ? searched.get(row) : null);
  });
}

/** Skips the events that are stored already, and gives the keys of the others, without hyphens. */
export async function insertNewEvents(
  tx: Transaction,
  projectId: number,
  rows: ObservationRow[],
): Promise<Set<string>> {
  const searched = searchTexts(rows);
  const given = unnestRows(rows, {
    event_key: ["uuid", ({ key }) => key],
    series_id: ["bigint", ({ seriesId }) => seriesId],
    observed_at: ["timestamptz", ({ time }) => formatInstant(time)],
    value: ["float8", ({ data }) => data.value],
    uncertainty: ["float8", ({ data }) => data.uncertainty ?? null],
    is_personal: ["boolean", ({ data }) => data.pii === true],
    quality: ["text", ({ data }) => data.quality ?? null],
    subject: ["text", ({ data }) => data.subject ?? null],
    event_text: ["text", ({ eventText }) => eventText],
    search_text: ["text", (row) => searched.get(row) ?? null],
  });
  const inserted = await tx.execute<{ event_key: string }>(sql`
    insert into observations (project_id, ${given.columns}) select ${projectId}::int, * from ${given.rows}
    on conflict do nothing returning replace(event_key::text, '-', '') as event_key`);
  return new Set(inserted.map((row) => row.event_key));
}

/** Brings rollups and classifications up to date. It goes last, because it locks rows that all writers share. */
export async function deriveFrom(tx: Transaction, projectId: number, stored: BySeries): Promise<void> {
  const totals = [...stored].flatMap(([{ id }, rows]) => totalsOf(id, rows));
  await addTotals(tx, projectId, totals);
  await raiseClassifications(tx, projectId, stored);
}

/** Once for each unit, however many observations are in it. */
export function warnOfUnits(stored: BySeries, report: ReportBuilder, field: string): void {
  for (const [{ id, unit, addsUnit }, [first]] of stored) {
    if (!first) continue;
    report.warnOnce(`unit ${unit}`, first, () => unitWarnings(unit, field));
    if (!addsUnit) continue;
    report.warnOnce(`series ${id}`, first, () => [
      { field, reason: "differs from this stream's earlier unit; the two are charted apart" },
    ]);
  }
}
