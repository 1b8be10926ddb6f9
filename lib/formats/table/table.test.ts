import { describe, expect, test } from "vitest";
import { formatInstant } from "../time";
import { readTimeCell, readValueCell } from "./cells";
import { detectLayout } from "./layout";

describe("time cells", () => {
  test.each([
    ["2026-03-01 12:00:00", "UTC", "2026-03-01T12:00:00Z"],
    ["2026/3/1 9:05", "UTC", "2026-03-01T09:05:00Z"],
    ["2026-03-01", "UTC", "2026-03-01T00:00:00Z"],
    ["2026-07-01 12:00:00.000001", "Europe/Paris", "2026-07-01T10:00:00.000001Z"],
    ["2026-07-01 12:00:00 +0530", "Europe/Paris", "2026-07-01T06:30:00Z"],
    ["1772366400", "Europe/Paris", "2026-03-01T12:00:00Z"],
    ["1772366400.25", "UTC", "2026-03-01T12:00:00.250000Z"],
    ["1772366400250", "UTC", "2026-03-01T12:00:00.250000Z"],
  ])("%s in %s is %s", (cell, zone, inUtc) => {
    expect(formatInstant(readTimeCell(cell, zone, "t").value)).toBe(inUtc);
  });

  test.each([
    ["03/04/2026", "year first"],
    ["2026030109", "year first"],
    ["46082.5", "year first"],
    ["2026-02-30 00:00", "not a real date"],
    ["2026-03-29 02:30", "clocks change"],
    ["2026-10-25 02:30", "clocks change"],
  ])("%s is refused", (cell, reason) => {
    expect(readTimeCell(cell, "Europe/Paris", "t").problems).toEqual([
      { field: "t", reason: expect.stringContaining(reason) },
    ]);
  });
});

describe("value cells", () => {
  test.each([
    ["-1.5e3", "point", -1500],
    ["1,5", "comma", 1.5],
    ["", "point", null],
    ["N/A", "point", null],
  ])("%j with a decimal %s is %s", (cell, mark, value) => {
    expect(readValueCell(cell, mark, "v")).toEqual({ ok: true, value });
  });

  test.each([
    ["1,234", "point", "set decimal to comma"],
    ["1.234", "comma", "set decimal to point"],
    ["0x10", "point", "plain number"],
    ["1e999", "point", "plain number"],
    ["12 kg", "point", "plain number"],
  ])("%s with a decimal %s is refused", (cell, mark, hint) => {
    expect(readValueCell(cell, mark, "v").problems[0].reason).toContain(hint);
  });
});

describe("layout", () => {
  test("skips a title, and takes the only other column for the value", () => {
    expect(detectLayout('Export, March\n\n"Level; m";"Time"\n1;2026-03-01', {}).value).toEqual({
      delimiter: ";",
      headerLine: 3,
      columnCount: 2,
      time: { name: "Time", position: 1 },
      value: { name: "Level; m", position: 0 },
    });
  });

  test("keeps its count past an unnamed first column", () => {
    expect(detectLayout(",timestamp,value\n", {}).value).toMatchObject({
      time: { position: 1 },
      value: { position: 2 },
    });
  });

  test.each([
    ["timestamp,a,b", {}, "valueColumn", '"a", "b"'],
    ["date,time,value", {}, "timeColumn", "more than one"],
    ["timestamp,value", { valueColumn: "level" }, "valueColumn", "no column has that name"],
    ["2026-03-01,1", {}, "timeColumn", "no header row"],
  ])("will not guess at %s", (head, choice, field, reason) => {
    expect(detectLayout(head, choice).problems).toEqual([{ field, reason: expect.stringContaining(reason) }]);
  });
});
