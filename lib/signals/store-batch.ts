// A Parquet or Arrow batch. Its rows get no event text and no entry in the index of events.
import { setImmediate as pause } from "node:timers/promises";
import { and, eq } from "drizzle-orm";
import type { AsyncBuffer } from "hyparquet";
import { onlyRow } from "@/db/client";
import { batchChunks } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import { describeSizeLimit, unpackLimit, type Limits } from "@/lib/core/limits";
import type { Attributes } from "@/lib/formats/cloudevents/event";
import { readRowGroups } from "@/lib/formats/columnar/blob-rows";
import { rowMeasurer, type RowGroup } from "@/lib/formats/columnar/row-group";
import type { JsonObject } from "@/lib/formats/json";
import { refuse, type Parsed, type Problem } from "@/lib/formats/problems";
import type { ReportBuilder } from "@/lib/formats/report";
import { formatInstant } from "@/lib/formats/time";
import { sniffBlob } from "@/lib/formats/upss/batch";
import { payloadOf, rowReader } from "@/lib/formats/upss/batch-rows";
import { EVENT_ATTRIBUTES } from "@/lib/formats/upss/event";
import { Observation, type Point } from "@/lib/formats/upss/observation";
import { resolveSeries, seriesNames, type SeriesName } from "@/lib/streams/stream-rows";
import { isStoring, type IntakeContext } from "./dry-run";
import {
  CHUNK_ROWS,
  chunkKey,
  copyObservations,
  deriveFrom,
  groupBySeries,
  inStoredOrder,
  warnOfUnits,
  type ObservationRow,
} from "./observation-rows";

/** Chunks that are being committed while the next is read. */
const CHUNKS_IN_FLIGHT = 2;
/** Rows between pauses, in which other requests and the commits in flight get their turn. */
const ROWS_AT_A_STRETCH = 1000;

export interface Batch {
  envelope: Attributes;
  blob: AsyncBuffer;
  sha256: string;
}

interface Chunk {
  rows: ObservationRow[];
  names: SeriesName[];
  /** How much of the batch has been read, from 0 to 1, where that is known. */
  fraction?: number;
}

/** A file with no envelope is known by its content. */
export function bareEnvelope(sha256: string): Attributes {
  return {
    ...EVENT_ATTRIBUTES,
    source: "urn:attestary:import",
    id: `sha256:${sha256}`,
    time: new Date().toISOString(),
  };
}

type Field = keyof Point["data"];

/** The fields that have no column of their own among the stored observations. */
const OTHER_FIELDS = Observation.omit({
  timestamp: true,
  value: true,
  subject: true,
  quality: true,
  uncertainty: true,
  stream_id: true,
  unit: true,
}).keyof().options;

function pick(data: Point["data"], fields: Field[]): JsonObject {
  return Object.fromEntries(fields.map((field) => [field, data[field]]));
}

async function storeChunk(
  context: IntakeContext,
  { envelope, sha256 }: Batch,
  { rows, names }: Chunk,
  report: ReportBuilder,
): Promise<void> {
  const [first] = rows;
  if (!first) return;
  if (!isStoring(context)) return report.count({ accepted: rows.length, duplicates: 0 });
  const { db, project } = context;
  const { key } = first;
  const varying = OTHER_FIELDS.filter((field) => {
    const value = first.data[field];
    return rows.some(({ data }) => data[field] !== value);
  });
  const shared = pick(
    first.data,
    OTHER_FIELDS.filter((field) => !varying.includes(field)),
  );
  let [firstAt, lastAt] = [first.time, first.time];
  for (const row of rows) {
    if (row.time < firstAt) firstAt = row.time;
    if (row.time > lastAt) lastAt = row.time;
    if (varying.length > 0) row.eventText = JSON.stringify(pick(row.data, varying));
  }
  const chunk = {
    projectId: project.id,
    key,
    sha256,
    sharedText: JSON.stringify({ ...envelope, data: shared }),
    firstAt: formatInstant(firstAt),
    lastAt: formatInstant(lastAt),
  };

  const outcome = await inTransaction(db, async (tx) => {
    const claimed = await tx
      .insert(batchChunks)
      .values(chunk)
      .onConflictDoNothing()
      .returning({ key: batchChunks.key });
    if (claimed.length === 0) {
      const isThisChunk = and(eq(batchChunks.projectId, project.id), eq(batchChunks.key, key));
      return onlyRow(
        await tx.select({ firstSha256: batchChunks.sha256 }).from(batchChunks).where(isThisChunk),
      );
    }
    const series = await resolveSeries(tx, project.id, names);
    const stored = groupBySeries(rows, series);
    await copyObservations(tx, project.id, inStoredOrder(stored));
    await deriveFrom(tx, project.id, stored);
    return { stored };
  });

  if ("stored" in outcome) {
    report.count({ accepted: rows.length, duplicates: 0 });
    return warnOfUnits(outcome.stored, report, "data.unit");
  }
  report.count({ accepted: 0, duplicates: rows.length });
  if (outcome.firstSha256 === sha256) return;
  report.warnOnce(`batch ${sha256}`, first, () => [
    { field: "id", reason: "is already stored with another batch; the first copy is kept" },
  ]);
}

/** A damaged blob ends the list with the reason, so that a failure to store is never taken for one to read. */
async function* readableGroups(blob: AsyncBuffer, limits: Limits): AsyncGenerator<Parsed<RowGroup>> {
  const format = sniffBlob(new Uint8Array(await blob.slice(0, Math.min(8, blob.byteLength))));
  if (!format) return yield refuse("", "The batch is neither a Parquet nor an Arrow file.");
  try {
    for await (const value of readRowGroups(format, blob, unpackLimit(limits))) yield { ok: true, value };
  } catch (error) {
    // The engine's own errors speak of a library's variables, not of the file.
    const cause = error instanceof Error && error.name === "Error" ? error.message : "it is damaged";
    yield refuse(
      "",
      `The ${format === "parquet" ? "Parquet" : "Arrow"} data cannot be read from here on: ${cause}.`,
    );
  }
}

/** Gives the good rows a chunk at a time, and reports the others. */
async function* readChunks(
  { envelope, blob }: Batch,
  limits: Limits,
  report: ReportBuilder,
): AsyncGenerator<Chunk> {
  let rows: ObservationRow[] = [];
  let index = 0;
  let key = "";
  let chunkSize = 0;
  /** The chunk stays unclaimed, so that a whole copy of the batch can still fill it. */
  function giveUp({ problems }: { problems: Problem[] }): void {
    for (const position of [...rows, { index }]) report.reject(position, problems);
  }
  const oversized = refuse("", `The row is over ${describeSizeLimit(limits, "itemBytes")}.`);

  for await (const group of readableGroups(blob, limits)) {
    if (!group.ok) return giveUp(group);
    const { count, totalRows } = group.value;
    const read = rowReader(group.value, envelope.subject);
    const measure = rowMeasurer(group.value);
    for (let row = 0; row < count; row++) {
      if (index % CHUNK_ROWS === 0) [key, chunkSize] = [chunkKey(envelope.source, envelope.id, index), 0];
      const size = measure(row);
      if ((chunkSize += size) > limits.bodyBytes) {
        const limit = describeSizeLimit(limits, "bodyBytes");
        return giveUp(refuse("", `Nothing from here on is read: a chunk of rows holds more than ${limit}.`));
      }
      const position = { index: index++ };
      const outcome = size > limits.itemBytes ? oversized : read(row);
      if (outcome.ok) {
        for (const warning of outcome.warnings)
          report.warnOnce(`batch ${warning.field}`, position, () => [warning]);
        const { time, data } = outcome.value;
        rows.push({
          index: position.index,
          time,
          data,
          key,
          batchRow: position.index,
          eventText: null,
          seriesId: 0,
        });
      } else
        report.reject({ ...position, text: JSON.stringify(payloadOf(group.value, row)) }, outcome.problems);

      if (index % ROWS_AT_A_STRETCH === 0) await pause();
      if (index % CHUNK_ROWS > 0) continue;
      yield { rows, names: seriesNames(rows), fraction: totalRows && index / totalRows };
      rows = [];
    }
  }
  yield { rows, names: seriesNames(rows), fraction: 1 };
}

/** In the report, `index` is the row's number in the batch. Sending it again finishes a batch that was cut short. */
export async function storeBatch(context: IntakeContext, batch: Batch, report: ReportBuilder): Promise<void> {
  const inFlight: Promise<void>[] = [];
  const settleDownTo = async (most: number): Promise<void> => {
    while (inFlight.length > most) await inFlight.shift();
  };
  const firstUnits = new Map<string, string>();
  try {
    for await (const chunk of readChunks(batch, context.limits, report)) {
      let changesUnit = false;
      for (const { stream_id, unit } of chunk.names) {
        if (!firstUnits.has(stream_id)) firstUnits.set(stream_id, unit);
        changesUnit ||= firstUnits.get(stream_id) !== unit;
      }
      // A stream is charted in its first unit, so a chunk with another must not overtake.
      await settleDownTo(changesUnit ? 0 : CHUNKS_IN_FLIGHT - 1);
      report.showProgress(chunk.fraction);
      const stored = storeChunk(context, batch, chunk, report);
      // Its failure is thrown when its turn comes.
      stored.catch(() => {});
      inFlight.push(stored);
    }
    await settleDownTo(0);
  } finally {
    await Promise.allSettled(inFlight);
  }
}
