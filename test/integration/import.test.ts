import { readdirSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { observation, STREAM } from "../support/builders";
import { startApi } from "../support/server";
import { expectations, hasSharedData, sharedText } from "../support/shared-data";

const { newProject, context, url } = await startApi();
const small = await startApi({ ATTESTARY_MAX_BODY_BYTES: "8192" });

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

const workbook = (sheets) =>
  writeWorkbook(sheets.map((sheet) => ({ ...sheet, dateFormat: "yyyy-mm-dd hh:mm" }))).toBuffer();
const SHEET = [
  ["Levels in March"],
  [],
  ["timestamp", "value"],
  ...POINTS.map(([time, value]) => [new Date(time), value]),
];

test.each([
  ["as it is", CSV],
  ["with a byte-order mark and CRLF", `\uFEFF${CSV.replaceAll("\n", "\r\n")}`],
  ["with CR alone and no final newline", CSV.trim().replaceAll("\n", "\r")],
  ["in UTF-16 with tabs", Buffer.from(`\uFEFF${CSV.replaceAll(",", "\t")}`, "utf16le")],
  ["under a title in a legacy code page", Buffer.from(`Niveau relevé, "mars\n\n${CSV}`, "latin1")],
  ["with comments and blank rows", CSV.replace("\n", "\n# checked\n,\n\n")],
  ["with semicolons and decimal commas", CSV.replaceAll(",", ";").replace(".", ",")],
  [
    "with dotted dates under other names",
    CSV.replace("timestamp,value", "Zeit,Pegel").replaceAll("2026-03-01", "01.03.2026"),
  ],
  ["with the date and the time apart", CSV.replace("timestamp", "Date,Time").replaceAll(" ", ",")],
  ["with its header repeated", CSV.replace(":00,\n", ":00,\ntimestamp,value\n")],
  [
    "as a workbook",
    await workbook([
      { sheet: "Notes", data: [["Checked"]] },
      { sheet: "Levels", data: SHEET },
    ]),
  ],
  ["with every cell quoted and padded", CSV.replace(/[^,\n]+/g, ' "$&" ')],
])("a table reads the same %s", async (_how, file) => {
  const { report, points } = await importInto(file);
  expect(report).toMatchObject({ accepted: 3, rejectedCount: 0 });
  expect(points).toEqual(POINTS);
});

test("the same file twice adds nothing, and a different zone is reported rather than ignored", async () => {
  const { api } = await importInto(CSV);
  expect((await importInto(CSV, "", api)).report).toMatchObject({ accepted: 0, duplicates: 3, warnings: [] });
  const again = await importInto(CSV, "zone=Asia/Tokyo&unit=m&classification=RESTRICTED", api);
  expect(again.report.warnings.map(({ field }) => field)).toEqual(["zone", "unit", "classification"]);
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
    "yesterday,1",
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
  ["PK\x03\x04\x14\0", 415, "not a readable xlsx workbook"],
  ["\x89PNG\r\n\x1a\n\0\0", 415, "not a text file"],
  [`--x\r\nContent-Disposition: form-data; name="file"\r\n\r\n${CSV}\r\n--x--`, 415, "--data-binary"],
  ["Day,Clock,value\n1 Mar 2026,10:00,1", 400, "clockColumn must be set"],
  ["Day,Clock,value\n20260301,10:00,1", 400, "clockColumn must be set"],
  ["date,Clock,value\n,hh:mm,m\n2026-03-01,10:00,1", 400, "clockColumn must be set"],
  ["2026-03-01,1\n2026-03-02,2", 400, "no header row"],
  [
    "time,value\n03/04/2026,1\n04/04/2026,2",
    400,
    'dateOrder must be set to dmy, mdy or ymd: on line 2, "03/04/2026"',
  ],
  [
    "time;value\n2026-03-01;5\n2026-03-02;12.000",
    400,
    'decimal must be set to point or comma: on line 3, "12.000"',
  ],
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

test("a column that may be the time of day is asked about", async () => {
  const file = "Datum;Uhrzeit;Wert\n01.03.2026;12:30;1,5";
  expect((await importInto(file, "valueColumn=Wert")).report.details).toMatchObject([
    { field: "clockColumn" },
  ]);
  expect((await importInto(file, "clockColumn=Uhrzeit")).points).toEqual([["2026-03-01T12:30:00Z", 1.5]]);
  expect((await importInto(file, "clockColumn=-&valueColumn=Wert")).points).toEqual([
    ["2026-03-01T00:00:00Z", 1.5],
  ]);
});

test("a later row can settle how the earlier ones are read", async () => {
  const { points } = await importInto("time;value\n03/04/2026;12.000\n13/04/2026;1,5");
  expect(points).toEqual([
    ["2026-04-03T00:00:00Z", 12_000],
    ["2026-04-13T00:00:00Z", 1.5],
  ]);
});

test("what shows only far down a file still settles it", async () => {
  const firstDay = Array.from({ length: 2500 }, (_, n) => `01/01/2026 00:00:00.${n},7`);
  const file = ["time,value", ...firstDay, "02/01/2026,1.125", "13/01/2026,2"].join("\n");
  const { report, points } = await importInto(file);
  expect([report.rejectedCount, points.at(-2)]).toEqual([0, ["2026-01-02T00:00:00Z", 1.125]]);
});

test("a workbook's error cell is rejected, not taken for a missing value", async () => {
  const parts = unzipSync(await workbook([{ sheet: "Levels", data: SHEET }]));
  const path = "xl/worksheets/sheet1.xml";
  parts[path] = strToU8(
    strFromU8(parts[path]).replace(/<c r="B4".*?<\/c>/, '<c r="B4" t="e"><v>#DIV/0!</v></c>'),
  );
  expect((await importInto(zipSync(parts))).report).toMatchObject({
    accepted: 2,
    rejected: [{ line: 4, reason: expect.stringContaining("#DIV/0!") }],
  });
});

test("a workbook's percentages are read as they are shown, and a formula with no result is not missing", async () => {
  const cells = [
    { value: 0.07, format: "0%" },
    { value: 0.12345, format: "0.000%" },
    { value: 12.5, format: '0.0"%"' },
    { value: "=B2*2", type: "Formula" },
  ];
  const data = [["time", "value"], ...cells.map((cell, day) => [`2026-03-0${day + 1}`, cell])];
  const file = await workbook([{ sheet: "Shares", data }]);
  const { report, points } = await importInto(file, "unit=%25");
  expect(points.map(([, value]) => value)).toEqual([7, 12.345, 12.5]);
  expect(report.rejected).toMatchObject([{ line: 5, reason: expect.stringContaining("no saved result") }]);
  expect((await importInto(file)).report.rejected[0].reason).toContain("set unit to %");
});

test("a column of several units is asked about, and can give each row its own", async () => {
  const file = "time,value,Unit\n2026-03-01,1,kg\n2026-03-02,900,g\n2026-03-03,2,";
  expect(await importInto(file)).toMatchObject({
    report: { details: [{ field: "unitColumn" }] },
    points: [],
  });
  for (const [option, units] of [
    ["Unit", ["t", "g", "kg"]],
    ["-", ["t", "t", "t"]],
  ]) {
    const { api } = await importInto(file, `unit=t&unitColumn=${option}`);
    expect((await api.all("/api/v1/signals")).map(({ data }) => data.unit)).toEqual(units);
  }
});

test("a column of units, zones or quality that is not read is warned of, unless it agrees", async () => {
  const file = "time,value,unit,Time zone,quality\n2026-03-01,1,kg,Europe/Paris,SUSPECT";
  const warned = async (options) =>
    (await importInto(file, options)).report.warnings.map(({ field }) => field);
  expect(await warned("")).toEqual(["unit", "Time zone", "quality"]);
  expect(await warned("unit=kg&zone=Europe/Paris")).toEqual(["quality"]);
});

test("a file that has grown is warned of, and its old rows can be skipped", async () => {
  const grown = `${CSV}2026-03-01 15:00:00,4\n`;
  const kept = await importInto(grown, "", (await importInto(CSV)).api);
  expect(kept.report).toMatchObject({
    accepted: 4,
    warnings: [{ line: 2, field: "timestamp", reason: expect.stringContaining("set overlap to skip") }],
  });
  const skipped = await importInto(grown, "overlap=skip", (await importInto(CSV)).api);
  expect(skipped.report).toMatchObject({ accepted: 1, duplicates: 3, warnings: [] });
  expect(skipped.points).toHaveLength(4);
});

test("columns can name streams and subjects, and a bad cell spoils only itself", async () => {
  const file = Buffer.from(
    "time,site,probe,low,high\n2026-03-01,Köln,a,1,2\n2026-03-01,Bonn,b,3,x",
    "latin1",
  );
  const options = "valueColumns=low,high&streamColumn=site&subjectColumn=probe";
  const { api, report: refusal } = await importInto(file, options);
  expect(refusal.details).toMatchObject([{ field: "encoding" }]);
  const { report } = await importInto(file, `${options}&encoding=windows-1252`, api);
  expect(report.rejected).toMatchObject([{ line: 3, field: "high" }]);
  expect(
    (await api.all("/api/v1/signals")).map(({ data }) => [data.stream_id, data.subject, data.value]).sort(),
  ).toEqual([
    [`${STREAM}.Bonn.low`, "b", 3],
    [`${STREAM}.Köln.high`, "a", 2],
    [`${STREAM}.Köln.low`, "a", 1],
  ]);
});

test("a workbook with two tables asks which, and each is a table of its own", async () => {
  const file = await workbook(["March", "April"].map((sheet) => ({ sheet, data: SHEET })));
  const { api, report } = await importInto(file);
  expect(report.details).toEqual([{ field: "sheet", reason: expect.stringContaining('"March", "April"') }]);
  for (const sheet of ["March", "April"])
    expect((await importInto(file, `sheet=${sheet}`, api)).report.accepted).toBe(3);
});

test.each([
  ["a comment", (json) => `// exported\n${json}`],
  ["a Markdown fence", (json) => `\`\`\`json\n${json}\n\`\`\`\n`],
])("JSON under %s is JSON", async (_what, wrap) => {
  expect((await importInto(wrap(JSON.stringify(observation(), null, 2)))).report.accepted).toBe(1);
});

test("JSON Lines may be larger than any request body", async () => {
  const lines = Array.from({ length: 200 }, () => JSON.stringify(observation()));
  const { body } = await (
    await small.newProject()
  ).post("/api/v1/import", lines.toSpliced(5, 0, "x".repeat(9000)).join("\n"));
  expect(body).toMatchObject({
    accepted: 200,
    rejected: [{ line: 6, reason: expect.stringContaining("8 KiB") }],
  });
});

test("a client can follow the progress, and gets every rejected row with its text", async () => {
  const rows = Array.from({ length: 5400 }, (_, n) => `${1772366400 + n},${n % 20 === 0 ? "bad" : n}`);
  const { key } = await newProject();
  const headers = { authorization: `Bearer ${key}`, accept: "application/x-ndjson" };
  const post = (body) => fetch(`${url}/api/v1/import?stream=${STREAM}`, { method: "POST", headers, body });
  const events = (await (await post(`ts,value\n${rows.join("\n")}`)).text())
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events.filter(({ rejected }) => rejected)).toHaveLength(270);
  expect(events[0].rejected).toMatchObject({ line: 2, text: "1772366400,bad" });
  expect(events.find(({ progress }) => progress).progress.fraction).toBeGreaterThan(0.9);
  expect(events.at(-1).report).toMatchObject({ accepted: 5130, rejectedCount: 270 });
  expect((await post("")).status).toBe(400);
});

test("a preview shows how rows would be read, and stores nothing", async () => {
  const api = await newProject();
  expect((await api.post("/api/v1/import/preview?zone=Asia/Tokyo", CSV)).body).toMatchObject({
    header: ["timestamp", "value"],
    readings: [[{ timestamp: "2026-03-01T03:00:00Z", value: 1.5 }], [{ value: null }], [{ value: -2 }]],
  });
  expect(await api.all("/api/v1/signals")).toEqual([]);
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
