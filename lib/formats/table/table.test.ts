import { describe, expect, test } from "vitest";
import { formatInstant } from "../time";
import { chooseColumns } from "./columns";
import { toCsv } from "./csv-text";
import { detectTextLayout } from "./header";
import { readValueCell } from "./numbers";
import { readTimeCell } from "./times";

describe("time cells", () => {
  test.each([
    ["2026-03-01 12:00:00", {}, "2026-03-01T12:00:00Z"],
    ["2026/3/1 9:05", {}, "2026-03-01T09:05:00Z"],
    ["2026-03-01", {}, "2026-03-01T00:00:00Z"],
    ["2026-07-01 12:00:00.000001", { zone: "Europe/Paris" }, "2026-07-01T10:00:00.000001Z"],
    ["2026-07-01 12:00:00 +0530", { zone: "Europe/Paris" }, "2026-07-01T06:30:00Z"],
    ["2026-07-01T12:00:00-05", {}, "2026-07-01T17:00:00Z"],
    ["1772366400", { zone: "Europe/Paris" }, "2026-03-01T12:00:00Z"],
    ["1772366400.25", {}, "2026-03-01T12:00:00.250000Z"],
    ["1772366400250", {}, "2026-03-01T12:00:00.250000Z"],
    ["86400", { epoch: "s" }, "1970-01-02T00:00:00Z"],
    ["46082.5", { epoch: "excel" }, "2026-03-01T12:00:00Z"],
    ["20260301T120000Z", {}, "2026-03-01T12:00:00Z"],
    ["03.04.2026 12:00", {}, "2026-04-03T12:00:00Z"],
    ["3/14/2026 12:05 AM", {}, "2026-03-14T00:05:00Z"],
    ["03/04/26 1:00 pm", { dateOrder: "dmy" }, "2026-04-03T13:00:00Z"],
    ["Sun, 01 Mar 2026 12:00:00 GMT", {}, "2026-03-01T12:00:00Z"],
    ["March 1st, 2026 at 12:00", {}, "2026-03-01T12:00:00Z"],
    ["Sun Mar  1 12:00:00 UTC 2026", {}, "2026-03-01T12:00:00Z"],
    ["Sun Mar  1 12:00:00 2026", { zone: "Europe/Paris" }, "2026-03-01T11:00:00Z"],
    ["01/Mar/2026:12:00:00 -0100", {}, "2026-03-01T13:00:00Z"],
    ["2026-03-01 12:00:00.5 +0100 CET", {}, "2026-03-01T11:00:00.500000Z"],
    ["Sun Mar 01 2026 12:00:00 GMT+0100 (Central European Standard Time)", {}, "2026-03-01T11:00:00Z"],
    ["2026-03-01T12:00:00+01:00[Europe/Paris]", {}, "2026-03-01T11:00:00Z"],
    ["2026-03", {}, "2026-03-01T00:00:00Z"],
    ["01-Mar-26", {}, "2026-03-01T00:00:00Z"],
  ])("%s with %j is %s", (cell, conventions, inUtc) => {
    expect(formatInstant(readTimeCell(cell, { zone: "UTC", ...conventions }, "t").value)).toBe(inUtc);
  });

  test.each([
    ["03/04/2026", "set dateOrder"],
    ["13/04/26", "set dateOrder"],
    ["2026030109", "set epoch"],
    ["46082.5", "set epoch"],
    ["2026-03-01 12:00 CST", "not a date and time"],
    ["Sun Mar  1 12:00:00 CST 2026", "not a date and time"],
    ["2026-02-30 00:00", "not a real date"],
    ["2026-03-29 02:30", "clocks change"],
    ["2026-10-25 02:30", "clocks change"],
  ])("%s is refused", (cell, reason) => {
    expect(readTimeCell(cell, { zone: "Europe/Paris" }, "t").problems).toEqual([
      { field: "t", reason: expect.stringContaining(reason) },
    ]);
  });
});

describe("value cells", () => {
  test.each([
    ["-1.5e3", { decimal: "point" }, -1500],
    ["1,5", { decimal: "comma" }, 1.5],
    ["12.000", { decimal: "comma" }, 12_000],
    ["1,234.5", {}, 1234.5],
    ["1\u202f234,5", { decimal: "comma" }, 1234.5],
    ["12.5 %", { unit: "%" }, 12.5],
    ["(1,234.5)", {}, -1234.5],
    ["2,5-", {}, -2.5],
    ["34.766", { delimiter: "," }, 34.766],
    ["", {}, null],
    ["N/A", {}, null],
  ])("%j with %j is %s", (cell, conventions, value) => {
    expect(readValueCell(cell, conventions, "v")).toEqual({ ok: true, value });
  });

  test.each([
    ["1,234", undefined, "is 1234 with a decimal point and 1.234 with a decimal comma"],
    ["1,23", "point", "set decimal to comma"],
    ["1.23", "comma", "set decimal to point"],
    ["12%", "point", "set unit to %"],
    ["0x10", "point", "plain number"],
    ["10²", "point", "plain number"],
    ["1e999", "point", "plain number"],
    ["12 kg", "point", "plain number"],
  ])("%s with a decimal %s is refused", (cell, decimal, hint) => {
    expect(readValueCell(cell, { decimal }, "v").problems[0].reason).toContain(hint);
  });
});

describe("layout", () => {
  test("skips a title", () => {
    expect(detectTextLayout('Export, March\n\n"Level; m";"Time"\n1;2026-03-01', undefined)).toEqual({
      delimiter: ";",
      headerLine: 3,
      header: ["Level; m", "Time"],
    });
  });

  test.each([
    [
      "notes that hold a time",
      "Station,North\nExported,2026-03-09\nZeit,Pegel\n2026-03-01,1\n2026-03-02,2",
      3,
    ],
    ["a spoilt row", "Zeit,Pegel\n2026-03-01,1\nsensor,off\n2026-03-02,2\n2026-03-03,2", 1],
    ["its own comment mark", "# Levels\n# Zeit,Pegel\n2026-03-01,1", 2],
  ])("finds the header despite %s", (_what, text, headerLine) => {
    expect(detectTextLayout(text, undefined)).toMatchObject({ headerLine, header: ["Zeit", "Pegel"] });
  });

  test("finds no header in rows alone", () => {
    expect(detectTextLayout("2026-03-01,1\n2026-03-02,2", undefined)).toBeUndefined();
  });

  test("keeps its count past an unnamed first column", () => {
    expect(chooseColumns(["", "timestamp", "level"], {}).value).toMatchObject({
      time: { position: 1 },
      values: [{ position: 2 }],
    });
  });

  test.each([
    ["timestamp,a,b", {}, "valueColumn", '"a", "b"'],
    ["timestamp,time,value", {}, "timeColumn", "more than one"],
    ["timestamp,value", { valueColumn: "level" }, "valueColumn", "no column has that name"],
    ["timestamp,value", { timeColumn: "when" }, "timeColumn", "no column has that name"],
  ])("will not guess at %s", (header, choice, field, reason) => {
    expect(chooseColumns(header.split(","), choice).problems).toEqual([
      { field, reason: expect.stringContaining(reason) },
    ]);
  });
});

test("written cells that look like formulas stay text, and numbers stay numbers", () => {
  expect(toCsv([["=1+1", " @x", "-2", -2, "a;=b"]])).toBe(`'=1+1,' @x,'-2,-2,"a;=b"\r\n`);
});
