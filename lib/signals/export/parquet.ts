import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { toMicros } from "@/lib/formats/time";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { Observation } from "@/lib/formats/upss/observation";

type Field = keyof Observation;

const ROWS_IN_GROUP = 50_000;
const FIELDS = Observation.keyof().options;

const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8" } as const;
const OTHER_TYPES: Partial<Record<Field, Partial<SchemaElement>>> = {
  timestamp: { type: "INT64", converted_type: "TIMESTAMP_MICROS" },
  value: { type: "DOUBLE" },
  uncertainty: { type: "DOUBLE" },
  pii: { type: "BOOLEAN" },
};

const SCHEMA: SchemaElement[] = [
  { name: "observation", num_children: FIELDS.length },
  ...FIELDS.map((name) => ({ name, repetition_type: "OPTIONAL" as const, ...(OTHER_TYPES[name] ?? TEXT) })),
];

function toCell(observation: Observation, field: Field): unknown {
  if (field === "timestamp") return toMicros(observation.timestamp);
  const value = observation[field] ?? null;
  return typeof value === "object" && value !== null ? JSON.stringify(value) : value;
}

/** A UPSS batch: the payloads without their envelopes, sent on a row group at a time. */
export async function* writeParquet(pages: AsyncIterable<ObservationEvent[]>): AsyncGenerator<Uint8Array> {
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({ writer, schema: SCHEMA });
  const waiting: Observation[] = [];

  async function writeGroup(): Promise<void> {
    const rows = waiting.splice(0);
    if (rows.length === 0) return;
    const columnData = FIELDS.map((name) => ({ name, data: rows.map((row) => toCell(row, name)) }));
    await parquet.write({ columnData, rowGroupSize: rows.length });
  }
  /** The writer keeps its place in the file apart from its place in the buffer, so the buffer can be reused. */
  function drain(): Uint8Array {
    const bytes = new Uint8Array(writer.getBuffer());
    writer.index = 0;
    return bytes;
  }

  for await (const events of pages) {
    waiting.push(...events.map(({ data }) => data));
    if (waiting.length < ROWS_IN_GROUP) continue;
    await writeGroup();
    yield drain();
  }
  await writeGroup();
  await parquet.finish();
  yield drain();
}
