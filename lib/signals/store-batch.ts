// A Parquet or Arrow batch. Its rows get no event text and no entry in the index of events.
import { and, eq } from "drizzle-orm";
import type { AsyncBuffer } from "hyparquet";
import { onlyRow } from "@/db/client";
import { batchChunks } from "@/db/schema";
import { inTransaction } from "@/db/transaction";
import type { Attributes } from "@/lib/formats/cloudevents/event";
import { readRowGroups, type RowGroup } from "@/lib/formats/columnar/blob-rows";
import type { JsonObject } from "@/lib/formats/json";
import { refuse, type Parsed } from "@/lib/formats/problems";
import type { Position, ReportBuilder } from "@/lib/formats/report";
import { formatInstant, toMicros } from "@/lib/formats/time";
import { rowToPayload, sniffBlob } from "@/lib/formats/upss/batch";
import { EVENT_ATTRIBUTES, readPayload } from "@/lib/formats/upss/event";
import { Observation } from "@/lib/formats/upss/observation";
import { raiseClassifications, resolveSeries } from "@/lib/streams/stream-rows";
import { isStoring, type IntakeContext } from "./dry-run";
import { CHUNK_ROWS, chunkKey, insertObservations, warnOfUnits } from "./observation-rows";

export interface Batch {
  envelope: Attributes;
  blob: AsyncBuffer;
  sha256: string;
}

interface BatchRow {
  position: Position;
  data: Observation;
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

type Field = keyof Observation;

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

function pick(data: Observation, fields: Field[]): JsonObject {
  return Object.fromEntries(fields.map((field) => [field, data[field]]));
}

async function storeChunk(
  context: IntakeContext,
  { envelope, sha256 }: Batch,
  rows: BatchRow[],
  report: ReportBuilder,
): Promise<void> {
  const [first] = rows;
  if (!first) return;
  if (!isStoring(context)) return report.count({ accepted: rows.length, duplicates: 0 });
  const { db, project } = context;
  const key = chunkKey(envelope.source, envelope.id, first.position.index);
  const payloads = rows.map(({ data }) => data);
  const varying = OTHER_FIELDS.filter((field) => payloads.some((data) => data[field] !== first.data[field]));
  const shared = pick(
    first.data,
    OTHER_FIELDS.filter((field) => !varying.includes(field)),
  );
  const times = BigInt64Array.from(payloads, ({ timestamp }) => toMicros(timestamp)).sort();
  const chunk = {
    projectId: project.id,
    key,
    sha256,
    sharedText: JSON.stringify({ ...envelope, data: shared }),
    firstAt: formatInstant(times[0] ?? 0n),
    lastAt: formatInstant(times.at(-1) ?? 0n),
  };
  const stored = rows.map(({ position, data }) => ({
    key,
    batchRow: position.index,
    data,
    text: varying.length > 0 ? JSON.stringify(pick(data, varying)) : null,
  }));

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
    const series = await resolveSeries(tx, project.id, payloads);
    await insertObservations(tx, { projectId: project.id, series }, stored);
    await raiseClassifications(tx, project.id, payloads);
    return { series };
  });

  if ("series" in outcome) {
    report.count({ accepted: rows.length, duplicates: 0 });
    return warnOfUnits(rows, { series: outcome.series, report, field: "data.unit" });
  }
  report.count({ accepted: 0, duplicates: rows.length });
  if (outcome.firstSha256 === sha256) return;
  report.warnOnce(`batch ${sha256}`, first.position, () => [
    { field: "id", reason: "is already stored with another batch; the first copy is kept" },
  ]);
}

/** A damaged blob ends the list with the reason, so that a failure to store is never taken for one to read. */
async function* readableGroups(blob: AsyncBuffer): AsyncGenerator<Parsed<RowGroup>> {
  const format = sniffBlob(new Uint8Array(await blob.slice(0, Math.min(8, blob.byteLength))));
  if (!format) return yield refuse("", "The batch is neither a Parquet nor an Arrow file.");
  try {
    for await (const value of readRowGroups(format, blob)) yield { ok: true, value };
  } catch (error) {
    yield refuse(
      "",
      `The ${format === "parquet" ? "Parquet" : "Arrow"} data cannot be read from here on: ${(error as Error).message}.`,
    );
  }
}

/** In the report, `index` is the row's number in the batch. Sending it again finishes a batch that was cut short. */
export async function storeBatch(context: IntakeContext, batch: Batch, report: ReportBuilder): Promise<void> {
  const chunk: BatchRow[] = [];
  let index = 0;
  for await (const group of readableGroups(batch.blob)) {
    if (!group.ok) {
      // The chunk stays unclaimed, so that a whole copy of the batch can still fill it.
      for (const { position } of chunk) report.reject(position, group.problems);
      return report.reject({ index }, group.problems);
    }
    for (const row of group.value.rows) {
      const position = { index: index++ };
      const data = rowToPayload(row);
      const outcome = readPayload(data, batch.envelope.subject);
      if (!outcome.ok) report.reject({ ...position, text: JSON.stringify(data) }, outcome.problems);
      else {
        for (const warning of outcome.warnings)
          report.warnOnce(`batch ${warning.field}`, position, () => [warning]);
        chunk.push({ position, data: outcome.value });
      }
      if (index % CHUNK_ROWS > 0) continue;
      await storeChunk(context, batch, chunk.splice(0), report);
      report.showProgress(group.value.fraction);
    }
  }
  await storeChunk(context, batch, chunk, report);
}
