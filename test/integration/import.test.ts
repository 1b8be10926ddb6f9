import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { observation, STREAM } from "../support/builders";
import { startApi } from "../support/server";
import { expectations, hasSharedData, sharedText } from "../support/shared-data";

const { newProject, context } = await startApi();

async function importInto(file: string | Uint8Array, options = "", api?) {
  api ??= await newProject();
  const { status, body } = await api.post(`/api/v1/import?stream=${STREAM}&${options}`, file);
  const stored = await api.all("/api/v1/signals?limit=500");
  return {
    api,
    status,
    report: body,
    points: stored.reverse().map(({ data }) => [data.timestamp, data.value]),
  };
}

const CSV = "timestamp,value\n2026-03-01 12:00:00,1.5\n2026-03-01 13:00:00,\n2026-03-01 14:00:00,-2\n";
const POINTS = [
  ["2026-03-01T12:00:00Z", 1.5],
  ["2026-03-01T13:00:00Z", null],
  ["2026-03-01T14:00:00Z", -2],
];

test.each([
  ["as it is", CSV],
  ["with a byte-order mark and CRLF", `\uFEFF${CSV.replaceAll("\n", "\r\n")}`],
  ["with CR alone and no final newline", CSV.trim().replaceAll("\n", "\r")],
  ["in UTF-16 with tabs", Buffer.from(`\uFEFF${CSV.replaceAll(",", "\t")}`, "utf16le")],
  ["under a title in a legacy code page", Buffer.from(`Niveau relevé, "mars\n\n${CSV}`, "latin1")],
  ["with comments and blank rows", CSV.replace("\n", "\n# checked\n,\n\n")],
  ["with every cell quoted and padded", CSV.replace(/[^,\n]+/g, ' "$&" ')],
])("a table reads the same %s", async (_how, file) => {
  const { report, points } = await importInto(file);
  expect(report).toMatchObject({ accepted: 3, rejectedCount: 0 });
  expect(points).toEqual(POINTS);
});

test("the same file twice adds nothing, and a different zone is reported rather than ignored", async () => {
  const { api } = await importInto(CSV);
  expect((await importInto(CSV, "", api)).report).toMatchObject({ accepted: 0, duplicates: 3, warnings: [] });
  expect((await importInto(CSV, "zone=Asia/Tokyo", api)).report.warnings).toHaveLength(3);
  expect(readdirSync(context.scratchDir)).toEqual([]);
});

test("the options choose columns, zone, decimal mark, unit and classification", async () => {
  const options =
    "timeColumn=Zeit&valueColumn=Pegel&zone=Europe/Berlin&decimal=comma&unit=cm&classification=RESTRICTED";
  const { api, points } = await importInto("Ort;Zeit;Pegel\nKöln;2026-07-01 12:00;3,25\n", options);
  expect(points).toEqual([["2026-07-01T10:00:00Z", 3.25]]);
  expect((await api.get(`/api/v1/streams/${STREAM}/series`)).body).toMatchObject({
    unit: "cm",
    classification: "RESTRICTED",
  });
});

test("each bad row is named by its line, and the rest are kept", async () => {
  const rows = [
    "03/04/2026,1",
    "2026-03-02,warm",
    "2026-03-03,1,5",
    "2026-03-04",
    "2026-03-05,7",
    '2026-03-06,"8',
    "2026-03-07,9",
  ];
  const { report, points } = await importInto(`timestamp,value\n${rows.join("\n")}\n`);
  expect(report.rejected.map(({ line, field }) => [line, field])).toEqual([
    [2, "timestamp"],
    [3, "value"],
    [4, ""],
    [5, ""],
    [7, ""],
  ]);
  expect(points).toEqual([["2026-03-05T00:00:00Z", 7]]);
});

test.each([
  ["", 400, "empty"],
  ["timestamp,value\n", 400, "no rows"],
  ["timestamp,a,b\n2026-03-01,1,2", 400, "valueColumn"],
  ["PK\x03\x04\x14\0", 415, "not a text file"],
])("%j is refused as a whole", async (file, status, words) => {
  expect(await importInto(file)).toMatchObject({
    status,
    report: { message: expect.stringContaining(words) },
    points: [],
  });
});

test("a stray quotation mark cannot swallow rows unnoticed, but a note may run over lines", async () => {
  const rows = ['2026-03-01,1,"oops', "2026-03-02,2,", '2026-03-03,3,5 inch"', '2026-03-04,4,"two', 'lines"'];
  const { report, points } = await importInto(`timestamp,value,note\n${rows.join("\n")}`);
  expect(report.rejected).toMatchObject([{ line: 4, reason: expect.stringContaining("the 2 before it") }]);
  expect(points).toEqual([["2026-03-04T00:00:00Z", 4]]);
});

test("a mistyped option is refused, not ignored", async () => {
  expect(await importInto(CSV, "clasification=RESTRICTED")).toMatchObject({ status: 400, points: [] });
});

test("a table needs a stream, and a JSON Lines file does not", async () => {
  const api = await newProject();
  expect((await api.post("/api/v1/import", CSV)).body.details).toMatchObject([{ field: "stream" }]);
  const lines = [observation(), observation()].map((event) => JSON.stringify(event)).join("\n");
  expect((await api.post("/api/v1/import", lines)).body.accepted).toBe(2);
});

describe.runIf(hasSharedData)("public time series", () => {
  test.each(expectations("signals", "series"))("%s", async (file, expected) => {
    const api = await newProject();
    const { body: report } = await api.post(`/api/v1/import?stream=${STREAM}`, sharedText(`signals/${file}`));
    expect(report).toMatchObject({ accepted: expected.rows, rejectedCount: 0 });
    expect(report.warnings).toHaveLength(expected.rows - expected.distinct_timestamps);

    const series = `/api/v1/streams/${STREAM}/series`;
    const { rows: count, min, max, mean, first_time: from, last_time: to } = expected;
    expect((await api.get(series)).body).toMatchObject({
      count,
      min,
      max,
      mean: expect.closeTo(mean, 6),
      from,
      to,
    });
    for (const { start, end, rows } of expected.anomaly_windows) {
      expect((await api.get(`${series}?from=${start}&to=${end}`)).body.count).toBe(rows);
    }
  });
});
