// Input that would take gigabytes if it were believed, sent to a server that has far less.
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { afterAll, afterEach, expect, test } from "vitest";
import { WebSocket } from "ws";
import { runCommand, serve, temporaryFolder } from "../../../scripts/support/server.js";
import { observation, otlp, span, spanId } from "../../support/builders";
import { keyClient } from "../../support/client";
import { createDatabase } from "../../support/server";
import { ARROW, gzipOf, inFields, MIB, PARQUET, workbookEndingWith } from "./expanding-files";

const [HEAP_MIB, RESIDENT_MIB] = [256, 768];
const env = {
  DATABASE_URL: await createDatabase(),
  ATTESTARY_MAX_BODY_BYTES: String(16 * MIB),
  ATTESTARY_MAX_IMPORT_BYTES: String(320 * MIB),
  ATTESTARY_MAX_ITEM_BYTES: String(MIB),
  ATTESTARY_MAX_UNPACKED_BYTES: String(16 * MIB),
};
const dataDir = temporaryFolder();
const server = await serve(dataDir, { env, nodeFlags: [`--max-old-space-size=${HEAP_MIB}`] });
afterAll(async () => {
  await server.stop();
  rmSync(dataDir, { recursive: true });
});
const keyArgs = ["key", "create", "--project", "p", "--role", "admin", "--data-dir", dataDir];
const key = (await runCommand(keyArgs, { env })).stdout.trim();
const api = keyClient(server.url, key);

afterEach(async () => {
  expect((await api.post("/api/v1/signals", observation())).body.accepted).toBe(1);
  // Buffers lie outside the heap, where its cap does not see them.
  const status = `/proc/${server.pid}/status`;
  if (existsSync(status))
    expect(/VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))[1] / 1024).toBeLessThan(RESIDENT_MIB);
});

const [SIGNALS, IMPORT, OTLP] = ["/api/v1/signals", "/api/v1/import?stream=a.b:c", "/v1/traces"];
const GZIP = { "content-encoding": "gzip" };
const PROTOBUF = { "content-type": "application/x-protobuf" };
const [BODY, ITEM, UNPACKED] = ["BODY", "ITEM", "UNPACKED"].map((name) => `ATTESTARY_MAX_${name}_BYTES`);
const [DEPTH, VALUES] = ["deeper than the limit of", "more than the limit of 6000000 values"];

const endless = () => gzipOf("", " ", 3000);
const deep = () => "[".repeat(400_000) + "]".repeat(400_000);
const many = (element: string, count: number) => `[${`${element},`.repeat(count)}${element}]`;
const emptySpans = (count: number) => inFields([1, 2], Buffer.alloc(2 * count, "1200", "hex"));
const afterBadSpans = () => [...Array(20_000).fill(0), { traceId: spanId(1), id: spanId(1) }];
const deepValue = () => inFields([1, 2, 2, 9, 2, ...Array(20_000).fill([5, 1]).flat()], Buffer.alloc(0));
const farRow = '<row r="2000000000"><c r="A2000000000"><v>1</v></c></row>';
const farCell = '<row r="90000"><c r="XFD90000"><v>1</v></c></row>';

test.each([
  ["3 GiB of signals in gzip", SIGNALS, endless, 413, BODY, GZIP],
  ["3 GiB of spans in gzip", OTLP, endless, 413, BODY, GZIP],
  ["3 GiB to verify in gzip", "/v1/cer/verify", endless, 413, ITEM, GZIP],
  ["3 GiB to import in gzip", IMPORT, endless, 413, "ATTESTARY_MAX_IMPORT_BYTES", GZIP],

  ["a JSON line without end", IMPORT, () => gzipOf('{"a":"', "x", 300), 422, BODY, GZIP],
  ["a CSV cell without end", IMPORT, () => gzipOf("time,value\n", "x", 64), 422, ITEM, GZIP],
  ["a CSV row of empty cells without end", IMPORT, () => gzipOf("time,value\n", ",", 64), 422, ITEM, GZIP],

  ["deep signals", SIGNALS, deep, 400, DEPTH],
  ["deep OTLP JSON", OTLP, deep, 400, DEPTH],
  ["deep Zipkin", "/api/v2/spans", deep, 400, DEPTH],
  ["a deep record", "/api/attest", deep, 400, DEPTH],
  ["a deep file to verify", "/v1/cer/verify", deep, 400, DEPTH],
  ["deep protobuf", OTLP, deepValue, 400, DEPTH, PROTOBUF],

  ["millions of JSON values", SIGNALS, () => many("0", 8_000_000), 400, VALUES],
  ["millions of protobuf messages", OTLP, () => emptySpans(8_000_000), 400, VALUES, PROTOBUF],
  ["very many empty spans", OTLP, () => emptySpans(300_000), 200, "traceId", PROTOBUF],
  ["a span after very many bad ones", "/api/v2/spans", afterBadSpans, 400, '"rejectedCount":20001'],
  [
    "a span with a million bad events",
    OTLP,
    () => otlp([span(1, { events: Array(1e6).fill(0) })]),
    200,
    "events.0",
  ],

  ["Parquet with a long page", IMPORT, PARQUET.longPage, 422, UNPACKED],
  ["Parquet with 3 GiB in Zstandard", SIGNALS, PARQUET.zstd, 422, UNPACKED],
  ["Parquet with 3 GiB in gzip", IMPORT, PARQUET.gzip, 422, "a page is longer than it says"],
  ["Parquet whose texts repeat the one before", SIGNALS, PARQUET.sharedPrefixes, 422, UNPACKED],
  ["Parquet whose schema leads in a circle", SIGNALS, PARQUET.loopingSchema, 422, "is required"],
  ["Parquet with a run of a billion", SIGNALS, PARQUET.longRun, 422, "more values than it says"],

  ["Arrow with much in LZ4", SIGNALS, ARROW.lz4, 422, UNPACKED],
  ["Arrow with 3 GiB in Zstandard", IMPORT, ARROW.zstd, 422, UNPACKED],
  ["Arrow with one long text in every row", SIGNALS, ARROW.repeatedText, 422, BODY],
  ["Arrow whose footer leads in a circle", SIGNALS, ARROW.loopingFooter, 422, "Expected RecordBatch"],
  ["Arrow that claims two billion buffers", SIGNALS, ARROW.manyBuffers, 422, "a header is damaged"],
  ["Arrow that claims two billion columns", SIGNALS, ARROW.longHeader, 422, "a header is damaged"],

  ["xlsx that unpacks to much", IMPORT, () => workbookEndingWith(" ".repeat(17 * MIB)), 413, BODY],
  ["xlsx with a very far row", IMPORT, () => workbookEndingWith(farRow), 413, UNPACKED],
  ["xlsx with a far cell", IMPORT, () => workbookEndingWith(farCell), 413, UNPACKED],
])("%s is refused, with the cause", async (_name, path, make, status, words, headers = {}) => {
  const answer = await api.post(path, await make(), headers);
  expect([answer.status, answer.text]).toEqual([status, expect.stringContaining(words)]);
});

test("a WebSocket message is cut off at the limit, before it ends", async () => {
  const socket = new WebSocket(`${server.url.replace("http", "ws")}/api/v1/live`, {
    headers: { authorization: `Bearer ${key}` },
  });
  await once(socket, "open");
  for (let part = 0; part < 3; part++) socket.send(" ".repeat(MIB / 2), { fin: false });
  const [code, reason] = await once(socket, "close");
  expect([code, String(reason)]).toEqual([1009, expect.stringContaining(ITEM)]);
});
