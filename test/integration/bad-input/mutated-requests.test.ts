import { createHmac } from "node:crypto";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { sealed } from "../../support/builders";
import { byteEdits, damageJson, editBytes, FUZZ_TIMEOUT, fuzzing, jsonDamage } from "../../support/mutations";
import { newNode } from "../../support/node";
import { startApi } from "../../support/server";
import { DOCUMENTS, fullObservation, readBack, WEBHOOKS } from "./documents";
import * as files from "./files";

const { newProject, sql } = await startApi();
const [SIGNALS, IMPORT] = ["/api/v1/signals", "/api/v1/import"];
const TABLE = `${IMPORT}?stream=a.b:c&valueColumn=value`;

/** These note that a request came, whatever became of it. */
const LOGS = ["deliveries"];
const tables = await sql`
  select table_name from information_schema.columns
  where column_name = 'project_id' and table_schema = 'public' and table_name <> all(${LOGS})`;
const counts = tables.map(({ table_name }) => `(select count(*) from ${table_name} where project_id = $1)`);
const rowsOf = async ({ context }) =>
  (await sql.unsafe(`select ${counts.join(" + ")} as rows`, [context.project.id], { prepare: true }))[0].rows;

/** What the engine says when code meets a value that it did not expect. */
const ENGINE_WORDS = /Cannot (read|convert|destructure)|is not (a function|iterable)|Maximum call stack/;

/**
 * `request` makes the nth request from some damage, or from none. The undamaged one must be stored, or the
 * damaged ones would prove nothing.
 */
function fuzz(name: string, kind: string, damages, request, prepare = async (_project) => undefined) {
  test(
    `damaged ${name} is stored or refused, and what is stored can be read`,
    { timeout: FUZZ_TIMEOUT },
    async () => {
      const project = await newProject();
      const prepared = await prepare(project);
      let [number, rows] = [0, await rowsOf(project)];
      async function send(damage?: unknown) {
        const answer = await project.post(...request(number++, damage, prepared));
        const before = rows;
        rows = await rowsOf(project);
        return { ...answer, hasStored: rows !== before };
      }
      const sound = await send();
      expect([sound.hasStored, sound.body?.rejected ?? []], sound.text).toEqual([true, []]);

      await fc.assert(
        fc.asyncProperty(damages, async (damage) => {
          const { status, text, hasStored } = await send(damage);
          expect(status, text).toBeLessThan(500);
          expect(text).not.toMatch(ENGINE_WORDS);
          if (status >= 400)
            expect([hasStored, text]).toEqual([false, expect.stringMatching(/[a-z]+ [a-z]+/)]);
        }),
        fuzzing(name, 20),
      );
      expect((await readBack(project, kind)).failed).toEqual([]);
    },
  );
}

const json = (document, damage, write = JSON.stringify) =>
  damage ? damageJson(document, damage, write) : write(document);
const bytes = (file, edits = []) => editBytes(file, edits);

for (const [name, { path, kind, make }] of Object.entries(DOCUMENTS))
  if (!(name in WEBHOOKS))
    fuzz(name, kind, jsonDamage, (number, damage) => [path, json(make(number), damage)]);

for (const [source, make] of Object.entries(WEBHOOKS)) {
  function signed(number, damage, { url, secret }) {
    const [body, time] = [json(make(number), damage), new Date().toISOString()];
    const sign = (prefix: string, encoding) =>
      createHmac("sha256", secret).update(prefix).update(body).digest(encoding);
    const headers = {
      authorization: `Bearer ${secret}`,
      "x-pagerduty-signature": `v1=${sign("", "hex")}`,
      "x-hub-signature-256": `sha256=${sign("", "hex")}`,
      "x-zendesk-webhook-signature": sign(time, "base64"),
      "x-zendesk-webhook-signature-timestamp": time,
    };
    return [new URL(url).pathname, body, headers];
  }
  const connect = async (project) => (await project.post("/api/v1/connections", { name: "c", source })).body;
  fuzz(`${source} webhook`, "operational", jsonDamage, signed, connect);
}

const pair = (number: number) => [fullObservation(2 * number), fullObservation(2 * number + 1)];
const asLines = (items: unknown[]) => items.map((item) => JSON.stringify(item)).join("\n");

fuzz("CloudEvents batch", "observation", jsonDamage, (number, damage) => [
  SIGNALS,
  json(pair(number), damage),
  { "content-type": "application/cloudevents-batch+json" },
]);
fuzz("JSON Lines file", "observation", jsonDamage, (number, damage) => [
  IMPORT,
  json(pair(number), damage, asLines),
]);
fuzz(
  "CloudEvents binary mode",
  "observation",
  fc.tuple(jsonDamage, fc.nat(12), byteEdits),
  (number, damages) => {
    const [damage, which, edits] = damages ?? [];
    const { data, datacontenttype, ...attributes } = fullObservation(number);
    const escaped = (value: string) => bytes(value, edits).toString("hex").replace(/../g, "%$&");
    const headers = Object.entries(attributes).map(([name, value], at) => [
      `ce-${name}`,
      at === which ? escaped(value) : value,
    ]);
    const body = json(data, which < headers.length ? undefined : damage);
    return [SIGNALS, body, { ...Object.fromEntries(headers), "content-type": datacontenttype }];
  },
);
fuzz("gzip", "observation", byteEdits, (number, edits) => [
  SIGNALS,
  bytes(gzipSync(asLines(pair(number))), edits),
  { "content-encoding": "gzip" },
]);
fuzz("batch envelope", "observation", jsonDamage, (number, damage) => {
  const { data: _data, ...attributes } = fullObservation(number);
  const data_base64 = Buffer.from(files.plainParquet()).toString("base64");
  return [
    SIGNALS,
    json({ ...attributes, datacontenttype: "application/vnd.apache.parquet", data_base64 }, damage),
  ];
});
fuzz("OTLP protobuf", "trace", byteEdits, (number, edits) => [
  "/v1/traces",
  bytes(files.protobufTrace(number), edits),
  { "content-type": "application/x-protobuf" },
]);

const workbook = await files.workbook();
for (const [name, path, file] of [
  ["CSV", `${TABLE}&subjectColumn=who`, files.CSV],
  ["xlsx", TABLE, workbook],
  ["Parquet", SIGNALS, files.plainParquet()],
  ["Parquet with gzip and deltas", IMPORT, files.typedParquet()],
  ["Arrow file", IMPORT, files.arrow("file")],
  ["Arrow stream", SIGNALS, files.arrow("stream")],
  ["compressed Arrow", SIGNALS, files.compressedArrow()],
])
  fuzz(name, "observation", byteEdits, (_number, edits) => [path, bytes(file, edits)]);

fuzz("XML inside xlsx", "observation", fc.tuple(fc.nat(), byteEdits), (_number, [which = 0, edits] = []) => {
  const parts = unzipSync(workbook);
  const name = ["worksheets/sheet1", "styles", "sharedStrings", "workbook", "worksheets/sheet1"][which % 5];
  return [TABLE, zipSync({ ...parts, [`xl/${name}.xml`]: bytes(parts[`xl/${name}.xml`], edits) })];
});

const other = newNode();
fuzz(
  "CER package",
  "record",
  jsonDamage,
  (_number, damage) => ["/api/v1/records/import", json(other.attest(sealed()), damage)],
  (project) => project.post("/api/v1/trusted-nodes", other.keyDocument),
);
