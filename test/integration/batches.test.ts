import { readFileSync } from "node:fs";
import {
  Field,
  List,
  Struct,
  Utf8,
  vectorFromArray,
  makeData,
  makeVector,
  Table,
  tableFromJSON,
  tableToIPC,
  TimestampNanosecond,
} from "apache-arrow";
import { CloudEvent, HTTP } from "cloudevents";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { revealOnce } from "@/lib/governance/personal-data";
import { getObservation } from "@/lib/signals/get-signal";
import { observation, STREAM } from "../support/builders";
import { toParquet } from "../support/parquet";
import { startApi } from "../support/server";

const { newProject, sql } = await startApi();
const SIGNALS = "/api/v1/signals";
const payload = (fields = {}) => observation(fields).data;

function inEnvelope(blob: Uint8Array, id = "batch-1") {
  const { data, ...attributes } = observation({}, { id, datacontenttype: "application/vnd.apache.parquet" });
  return { ...attributes, data_base64: Buffer.from(blob).toString("base64") };
}

test("every field of a row comes back, a NaN is missing, and a bad row is named by its number", async () => {
  const api = await newProject();
  const rich = payload({
    timestamp: "2026-03-01T12:00:00.000001Z",
    subject: "a",
    quality: "SUSPECT",
    uncertainty: 0.5,
    pii: true,
    tags: { run: 7 },
    entity_references: [{ type: "probe", id: "p" }],
  });
  const { body } = await api.post(
    SIGNALS,
    inEnvelope(toParquet([payload({ value: NaN }), payload({ unit: "" }), rich])),
  );
  expect(body).toMatchObject({ accepted: 2, rejected: [{ index: 1, field: "data.unit" }], warnings: [] });

  const listed = await api.all(`${SIGNALS}?limit=1&reveal=true`);
  expect(listed.map(({ id, data }) => [id, data])).toEqual([
    ["batch-1#2", rich],
    ["batch-1#0", payload({ value: null })],
  ]);
  expect(await getObservation(await revealOnce(api.context, "test"), listed[0])).toEqual(listed[0]);
  expect((await api.post(SIGNALS, listed)).body).toMatchObject({ accepted: 0, duplicates: 2 });
});

test("a batch that is sent twice at once is stored once, with no text for its rows", async () => {
  const api = await newProject();
  const rows = Array.from({ length: 12_000 }, (_, value) =>
    payload({ value, timestamp: new Date(value * 1000).toISOString() }),
  );
  const event = inEnvelope(toParquet(rows));
  const [one, other] = await Promise.all([api.post(SIGNALS, event), api.post(SIGNALS, event)]);
  expect([one.body.accepted + other.body.accepted, one.body.duplicates + other.body.duplicates]).toEqual([
    12_000, 12_000,
  ]);
  expect((await api.get(`/api/v1/streams/${STREAM}/series`)).body).toMatchObject({
    count: 12_000,
    mean: 5999.5,
  });
  expect(
    await sql`select count(event_text)::int from observations where project_id = ${api.context.project.id}`,
  ).toEqual([{ count: 0 }]);
  expect((await getObservation(api.context, { source: event.source, id: "batch-1#11000" })).data.value).toBe(
    11_000,
  );
  expect((await api.post(SIGNALS, inEnvelope(toParquet([payload()])))).body).toMatchObject({
    duplicates: 1,
    warnings: [{ field: "id" }],
  });
});

test.each(["binary", "structured"])("the official SDK delivers a batch in %s mode", async (mode) => {
  const api = await newProject();
  const blob = toParquet([payload()]);
  const { data_base64, ...attributes } = inEnvelope(blob);
  const { headers, body } = HTTP[mode](new CloudEvent({ ...attributes, data: Buffer.from(blob) }));
  expect((await api.post(SIGNALS, body, headers)).body).toMatchObject({ accepted: 1, warnings: [] });
  expect(await api.all(SIGNALS)).toMatchObject([
    { id: "batch-1#0", source: attributes.source, data: payload() },
  ]);
});

test.each(["file", "stream"])("an Arrow %s keeps its microseconds and nested columns", async (form) => {
  const api = await newProject();
  const { timestamp, ...fields } = payload({ tags: { site: "north" } });
  const references = [{ type: "probe", id: "p" }];
  const reference = new Struct([new Field("type", new Utf8()), new Field("id", new Utf8())]);
  const entity_references = vectorFromArray([references], new List(new Field("item", reference)));
  const times = makeVector(
    makeData({ type: new TimestampNanosecond("UTC"), data: BigInt64Array.of(1_772_366_400_123_456_789n) }),
  );
  await api.post(
    "/api/v1/import",
    tableToIPC(tableFromJSON([fields]).assign(new Table({ timestamp: times, entity_references })), form),
  );
  expect((await api.all(SIGNALS)).map(({ data }) => data)).toEqual([
    { ...fields, entity_references: references, timestamp: "2026-03-01T12:00:00.123456Z" },
  ]);
});

// Written by pyarrow: 200 rows, a second apart, whose values count from 0 to 9 over and over.
test.each(["lz4", "zstd"])("a Feather file may be compressed with %s", async (codec) => {
  const api = await newProject();
  await api.post(
    "/api/v1/import",
    readFileSync(new URL(`../fixtures/levels.${codec}.feather`, import.meta.url)),
  );
  expect((await api.get(`/api/v1/streams/${STREAM}/series`)).body).toMatchObject({
    count: 200,
    mean: 4.5,
    to: "2026-03-01T12:03:19Z",
  });
});

test("a Parquet file may have nested columns and timestamps of its own", async () => {
  const api = await newProject();
  const { timestamp, value, ...texts } = payload();
  const text = { type: "BYTE_ARRAY", converted_type: "UTF8", repetition_type: "OPTIONAL" };
  const schema = [
    { name: "root", num_children: Object.keys(texts).length + 3 },
    ...Object.keys(texts).map((name) => ({ name, ...text })),
    { name: "timestamp", type: "INT64", converted_type: "TIMESTAMP_MILLIS", repetition_type: "REQUIRED" },
    { name: "value", type: "INT64", repetition_type: "REQUIRED" },
    { name: "tags", num_children: 1, repetition_type: "OPTIONAL" },
    { name: "site", ...text },
  ];
  const row = { ...texts, timestamp: BigInt(Date.parse(timestamp)), value: 7n, tags: { site: "north" } };
  const columnData = Object.entries(row).map(([name, cell]) => ({ name, data: [cell] }));
  await api.post(SIGNALS, new Uint8Array(parquetWriteBuffer({ schema, columnData })));
  expect((await api.all(SIGNALS)).map(({ data }) => data)).toEqual([payload({ value: 7, tags: row.tags })]);
});

test("a batch raises its stream's classification, and its rows are then hidden too", async () => {
  const api = await newProject();
  await api.post(SIGNALS, toParquet([payload(), payload({ classification: "RESTRICTED" })]));
  const [event] = await api.all(SIGNALS);
  expect(await (await api.as("editor")).all(SIGNALS)).toEqual([]);
  await expect(getObservation({ ...api.context, actor: { role: "editor" } }, event)).rejects.toMatchObject({
    code: "NOT_FOUND",
  });
});

test.each([
  ["Parquet", toParquet([payload()]).slice(0, 60)],
  ["Arrow", tableToIPC(tableFromJSON([payload()]), "file").slice(0, 200)],
])("a %s file that was cut short is refused with the reason", async (format, bytes) => {
  expect(await (await newProject()).post("/api/v1/import", bytes)).toMatchObject({
    status: 422,
    body: { rejected: [{ reason: expect.stringContaining(`${format} data cannot be read`) }] },
  });
});
