// What a cell of a time-series table means. Whatever could mean two things is refused.
import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import { quote, refuse, type Parsed } from "../problems";
import { parseDecimal } from "../text";
import { isRepresentable, parseInstant, type Micros } from "../time";

function isTimeZone(zone: string): boolean {
  try {
    Temporal.Now.zonedDateTimeISO(zone);
    return true;
  } catch {
    return false;
  }
}

export const TimeZone = z.string().refine(isTimeZone, {
  error: ({ input }) =>
    `must be a zone such as UTC, Europe/Paris or +02:00 (%2B02:00 in a URL), not ${quote(input)}`,
});

export const DecimalMark = z.enum(["point", "comma"]);
export type DecimalMark = z.infer<typeof DecimalMark>;

const MISSING_MARKS = new Set(["", "-", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"]);

export function readValueCell(cell: string, mark: DecimalMark, column: string): Parsed<number | null> {
  if (MISSING_MARKS.has(cell.toLowerCase())) return { ok: true, value: null };
  const [own, other] = mark === "point" ? [".", ","] : [",", "."];
  const value = cell.includes(other) ? undefined : parseDecimal(cell.replace(own, ".").replace("−", "-"));
  if (value !== undefined) return { ok: true, value };

  const otherMark = mark === "point" ? "comma" : "point";
  const hint =
    parseDecimal(cell.replace(other, ".")) === undefined
      ? "write a plain number, with no unit or thousands separator"
      : `if that is a decimal ${otherMark}, set decimal to ${otherMark}`;
  return refuse(column, `is not a number: ${quote(cell)}; ${hint}`);
}

const YEAR_FIRST =
  /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

function toOffset(written: string): string {
  const [, hours, minutes = "00"] = /^([+-]\d\d):?(\d\d)?$/.exec(written) ?? [];
  return hours ? `${hours}:${minutes}` : "Z";
}

/** Seconds, milliseconds, microseconds or nanoseconds: from 2001 to 2286 the length tells which. */
function readEpoch(cell: string): Micros | undefined {
  // 2026030109 is as likely a date and an hour as a second in 2034.
  if (/^(19|20)\d\d(0\d|1[0-2])[0-3]\d[0-2]\d$/.test(cell)) return undefined;
  const [, whole, fraction = ""] = /^(\d{10}|\d{13}|\d{16}|\d{19})(?:\.(\d+))?$/.exec(cell) ?? [];
  return whole ? BigInt((whole + fraction).padEnd(16, "0").slice(0, 16)) : undefined;
}

function inZone(wallClock: string, zone: string, column: string): Parsed<Micros> {
  try {
    const zoned = Temporal.PlainDateTime.from(wallClock).toZonedDateTime(zone, { disambiguation: "reject" });
    const value = zoned.epochNanoseconds / 1000n;
    return isRepresentable(value) ? { ok: true, value } : refuse(column, "is outside the years 1 to 9999");
  } catch {
    return refuse(
      column,
      `${wallClock} is skipped or repeated when clocks change in ${zone}; give it an offset`,
    );
  }
}

/** `zone` applies to times that name none themselves. */
export function readTimeCell(cell: string, zone: string, column: string): Parsed<Micros> {
  if (cell === "") return refuse(column, "is empty");
  const epoch = readEpoch(cell);
  if (epoch !== undefined) return { ok: true, value: epoch };

  const [, year, month, day, hour, minute, second, fraction, offset] = YEAR_FIRST.exec(cell) ?? [];
  if (!year) {
    return refuse(
      column,
      `must have the year first, as in 2026-03-01 12:00:00, or be epoch time: ${quote(cell)}`,
    );
  }
  const pad = (part = ""): string => part.padStart(2, "0");
  const wallClock = `${year}-${pad(month)}-${pad(day)}T${pad(hour)}:${pad(minute)}:${pad(second)}${fraction ? `.${fraction}` : ""}`;
  const value = parseInstant(wallClock + toOffset(offset ?? "Z"));
  if (value === undefined) return refuse(column, `is not a real date and time: ${quote(cell)}`);
  return offset || zone === "UTC" ? { ok: true, value } : inZone(wallClock, zone, column);
}
