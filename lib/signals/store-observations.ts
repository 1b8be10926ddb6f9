import { and, eq, isNull, sql } from "drizzle-orm";
import { arrayParam, type Transaction } from "@/db/client";
import { batchChunks, observations } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { ProjectContext } from "@/lib/core/context";
import { canonicalJson } from "@/lib/formats/cer/canonical";
import { digestKey } from "@/lib/formats/hash";
import type { Problem } from "@/lib/formats/problems";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import { splitRowId } from "@/lib/formats/upss/batch";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { Observation } from "@/lib/formats/upss/observation";
import { raiseClassifications, resolveSeries } from "@/lib/streams/stream-rows";
import { chunkKey, insertObservations, warnOfUnits } from "./observation-rows";
import { reviveObservation } from "./stored-signals";

/** Signals in one transaction. */
export const BATCH_SIZE = 5000;

export interface ReceivedObservation {
  position: Position;
  /** What is stored. `event` is its checked, normal form. */
  text: string;
  event: ObservationEvent;
}

type Keyed = ReceivedObservation & { key: string; data: Observation };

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
  const batch = received.map((item) => ({
    ...item,
    data: item.event.data,
    key: digestKey(item.event.source, item.event.id),
  }));
  const firstCopies = new Map(batch.toReversed().map((item) => [item.key, item]));

  const { stored, changed, series } = await inTransaction(db, async (tx) => {
    const series = await resolveSeries(
      tx,
      project.id,
      batch.map(({ data }) => data),
    );
    const candidates = await withoutBatchRows(tx, project.id, [...firstCopies.values()]);
    const newKeys = await insertObservations(tx, { projectId: project.id, series }, candidates);
    const isStored = (item: Keyed): boolean => newKeys.has(item.key) && firstCopies.get(item.key) === item;
    const stored = batch.filter(isStored);
    await raiseClassifications(
      tx,
      project.id,
      stored.map(({ data }) => data),
    );
    const repeats = batch.filter((item) => !isStored(item));
    return { stored, series, changed: await findChanged(tx, project.id, repeats) };
  });

  report.count({ accepted: stored.length, duplicates: batch.length - stored.length });
  for (const { position, fields } of changed) wording.warnOfChange(report, position, fields);
  warnOfUnits(stored, { series, report, field: wording.unitField });
}

/** An exported row of a Parquet or Arrow batch is a repeat wherever that batch is stored. */
async function withoutBatchRows(tx: Transaction, projectId: number, items: Keyed[]): Promise<Keyed[]> {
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

async function findChanged(
  tx: Transaction,
  projectId: number,
  repeats: Keyed[],
): Promise<{ position: Position; fields: string[] }[]> {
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
  const storedText = new Map(rows.map(({ key, text }) => [key, text]));
  return repeats.flatMap(({ key, text, data, position }) => {
    const first = storedText.get(key) ?? text;
    const fields = first === text ? [] : differingFields(reviveObservation(first).data, data);
    return fields.length > 0 ? [{ position, fields }] : [];
  });
}
