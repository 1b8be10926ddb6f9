import { randomUUID } from "node:crypto";
import { fileWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { inBatches, SHARED_FIELDS, type Point } from "./points";

const ROWS_IN_GROUP = 100_000;

const required = (name: string, type: Partial<SchemaElement>): SchemaElement => ({
  name,
  repetition_type: "REQUIRED",
  ...type,
});

/** A Snappy-compressed UPSS batch from one run, and so with one provenance. */
export async function writeParquet(
  path: string,
  count: number,
  at?: (index: number) => Point,
): Promise<void> {
  const shared = Object.entries({ ...SHARED_FIELDS, provenance_id: randomUUID() });
  const texts = ["stream_id", ...shared.map(([name]) => name)];
  const schema = [
    { name: "observation", num_children: texts.length + 2 },
    required("timestamp", { type: "INT64", converted_type: "TIMESTAMP_MILLIS" }),
    required("value", { type: "DOUBLE" }),
    ...texts.map((name) => required(name, { type: "BYTE_ARRAY", converted_type: "UTF8" })),
  ];
  const parquet = new ParquetWriter({ writer: fileWriter(path), schema, statistics: false });
  for (const points of inBatches(count, ROWS_IN_GROUP, at)) {
    const columnData = [
      { name: "timestamp", data: points.map(({ time }) => BigInt(time)) },
      { name: "value", data: points.map(({ value }) => value) },
      { name: "stream_id", data: points.map(({ stream }) => stream) },
      ...shared.map(([name, text]) => ({ name, data: points.map(() => text) })),
    ];
    await parquet.write({ columnData, rowGroupSize: points.length });
  }
  await parquet.finish();
}
