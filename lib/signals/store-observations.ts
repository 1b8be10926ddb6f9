import { and, eq, isNull, sql } from "drizzle-orm";
import { arrayParam, type Transaction } from "@/db/client";
import { isDuplicateKey } from "@/db/errors";
import { batchChunks, observations } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import { canonicalJson } from "@/lib/formats/cer/canonical";
import { compactKey } from "@/lib/formats/hash";
import type { Problem } from "@/lib/formats/problems";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import { toMicros } from "@/lib/formats/time";
import { splitRowId } from "@/lib/formats/upss/batch";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { Observation } from "@/lib/formats/upss/observation";
import { plainInstant } from "@/lib/formats/upss/plain";
import { resolveSeries, seriesNames } from "@/lib/streams/stream-rows";
import {
  chunkKey,
  copyObservations,
  deriveFrom,
  groupBySeries,
  inStoredOrder,
  insertNewEvents,
  warnOfUnits,
  type BySeries,
  type ObservationRow,
} from "./observation-rows";
import { reviveObservation } from "./stored-signals";

/** Signals in one transaction. */
export const BATCH_SIZE = 5000;

/** For fewer events, COPY saves less than a failed attempt costs. */
const FEWEST_COPIED = 100;

export interface ReceivedObservation {
  position: Position;
  /** What is stored. `event` is its checked, normal form. */
  text: string;
  event: Pick<ObservationEvent, "source" | "id" | "data">;
}

interface Keyed extends ObservationRow {
  event: ReceivedObservation["event"];
  eventText: string;
}

function toKeyed({ position, text, event }: ReceivedObservation): Keyed {
  const { data } = event;
  const key = compactKey(event.source, event.id);
  return {
    index: position.index,
    line: position.line,
    time: plainInstant(data.timestamp) ?? toMicros(data.timestamp),
    data,
    key,
    batchRow: null,
    eventText: text,
    seriesId: 0,
    event,
  };
}

interface Change {
  position: Position;
  fields: string[];
}

/** How a report speaks of what the sender gave, which for a table is options and not events. */
export interface Wording {
  unitField: string;
  warnOfChange(report: ReportBuilder, position: Position, changedFields: string[]): void;
}

const CHANGED_EVENT: Problem = {
  field: "id",
  reason: "is already stored with other content; the first copy is kept",
};
const OF_EVENTS: Wording = {
  unitField: "data.unit",
  warnOfChange: (report, position) => report.warn(position, [CHANGED_EVENT]),
};

/** Commits a batch with its rollups. Of events with one source and id, the first copy wins. */
export async function storeObservations(
  { db, project }: ProjectContext,
  received: ReceivedObservation[],
  report: ReportBuilder,
  wording: Wording = OF_EVENTS,
): Promise<void> {
  if (received.length === 0) return;
  const batch = received.map(toKeyed);
  const keys = new Set<string>();
  const firstCopies = batch.filter(({ key }) => keys.size < keys.add(key).size);

  const commit = (
    expectsRepeats: boolean,
  ): Promise<{ stored: BySeries; repeats: number; changed: Change[] }> =>
    inTransaction(db, async (tx) => {
      const series = await resolveSeries(tx, project.id, seriesNames(batch));
      const all = groupBySeries(await withoutBatchRows(tx, project.id, firstCopies), series);
      let added = inStoredOrder(all);
      if (expectsRepeats) {
        const newKeys = await insertNewEvents(tx, project.id, added);
        added = added.filter(({ key }) => newKeys.has(key));
      } else await copyObservations(tx, project.id, added);

      const fresh = added.length < batch.length ? new Set(added) : undefined;
      const repeats = fresh ? batch.filter((item) => !fresh.has(item)) : [];
      const stored = fresh
        ? groupBySeries(
            batch.filter((item) => fresh.has(item)),
            series,
          )
        : all;
      const changed = await findChanged(tx, project.id, repeats);
      await deriveFrom(tx, project.id, stored);
      return { stored, repeats: repeats.length, changed };
    });

  // Most batches are wholly new. COPY is quickest for those, and stops at the first repeat in the others.
  const { stored, repeats, changed } = await commit(batch.length < FEWEST_COPIED).catch((error: unknown) => {
    if (isDuplicateKey(error)) return commit(true);
    throw error;
  });

  report.count({ accepted: batch.length - repeats, duplicates: repeats });
  for (const { position, fields } of changed) wording.warnOfChange(report, position, fields);
  warnOfUnits(stored, report, wording.unitField);
}

/** An exported row of a Parquet or Arrow batch is a repeat wherever that batch is stored. */
async function withoutBatchRows(tx: Transaction, projectId: number, items: Keyed[]): Promise<Keyed[]> {
  if (!items.some(({ event }) => event.id.includes("#"))) return items;
  const keys = items.map(({ event: { source, id } }) => {
    const named = splitRowId(id);
    return named && chunkKey(source, named.envelopeId, named.row);
  });
  const distinct = [...new Set(keys.filter(Boolean))];
  if (distinct.length === 0) return items;
  const chunks = await tx
    .select({ key: batchChunks.key })
    .from(batchChunks)
    .where(
      and(
        eq(batchChunks.projectId, projectId),
        sql`${batchChunks.key} = any(${arrayParam(distinct, "uuid")})`,
      ),
    );
  const known = new Set<string | undefined>(chunks.map(({ key }) => key));
  return items.filter((_item, index) => !known.has(keys[index]));
}

/** A rerun has a new provenance and is still the same observation. */
function differingFields(first: Observation, repeat: Observation): string[] {
  const written = (value: unknown): string => canonicalJson(JSON.parse(JSON.stringify(value ?? null)));
  return Observation.keyof().options.filter(
    (field) =>
      field !== "provenance_id" &&
      first[field] !== repeat[field] &&
      written(first[field]) !== written(repeat[field]),
  );
}

async function findChanged(tx: Transaction, projectId: number, repeats: Keyed[]): Promise<Change[]> {
  if (repeats.length === 0) return [];
  const keys = arrayParam(
    repeats.map(({ key }) => key),
    "uuid",
  );
  const rows = await tx
    .select({ key: observations.eventKey, text: observations.eventText })
    .from(observations)
    .where(
      and(
        eq(observations.projectId, projectId),
        isNull(observations.batchRow),
        sql`${observations.eventKey} = any(${keys})`,
      ),
    );
  const storedText = new Map(rows.map(({ key, text }) => [key.replaceAll("-", ""), text]));
  return repeats.flatMap((position) => {
    const { key, eventText: text, event } = position;
    const first = storedText.get(key) ?? text;
    const fields = first === text ? [] : differingFields(reviveObservation(first).data, event.data);
    return fields.length > 0 ? [{ position, fields }] : [];
  });
}
