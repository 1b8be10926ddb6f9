// What a time cell means. Whatever could mean two things is refused.
import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import { quote, refuse, type Parsed } from "../problems";
import { isRepresentable, parseInstant, type Micros } from "../time";
import type { Cell } from "./numbers";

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

export const DateOrder = z.enum(["dmy", "mdy", "ymd"]);
export type DateOrder = z.infer<typeof DateOrder>;

export const Epoch = z.enum(["s", "ms", "us", "ns", "excel"]);
type Epoch = z.infer<typeof Epoch>;

export interface TimeConventions {
  /** For times that name none themselves. */
  zone: string;
  dateOrder?: DateOrder;
  epoch?: Epoch;
}

const CLOCK =
  /(?:^|[T\s,_]+|\sat\s)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s?([ap]\.?m\.?)?\s?(Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)?$/i;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T ]?(\d\d)(\d\d)(\d\d)(Z|[+-]\d{4})?)?$/;
const THREE_NUMBERS = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})$/;
const MONTHS = [
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
];

/** Other programs' own spellings, each rewritten as one that is read below. */
const RESPELLINGS: [RegExp, string][] = [
  // Go, JavaScript and Java follow the offset with the zone's name.
  [/(:\d\d(?:\.\d+)? ?(?:GMT)?(?:[+-]\d\d:?\d\d|Z))(?: [A-Z]{3,5}| \(.*|\[[\w/+-]+\])$/, "$1"],
  // A web server's log: 01/Mar/2026:12:00:00 +0000.
  [/^(\d\d\/[a-z]{3}\/\d{4}):/i, "$1 "],
  // C and the date command put the year last.
  [/^([a-z]{3} [a-z]{3} +\d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/i, "$1 $3 $2"],
  // A month stands for its first day.
  [/^((?:19|20)\d\d)([-/])(0[1-9]|1[0-2])$/, "$1-$3-01"],
];

function splitClock(written: string): { date: string; clock: (string | undefined)[] } {
  const cell = RESPELLINGS.reduce((text, [pattern, plain]) => text.replace(pattern, plain), written);
  const [, year, month, day, hour, minute, second, offset] = COMPACT.exec(cell) ?? [];
  if (year)
    return { date: `${year}-${month}-${day}`, clock: [hour, minute, second, undefined, undefined, offset] };
  const match = CLOCK.exec(cell);
  const date = cell
    .slice(0, match?.index)
    .replace(/ at$/i, "")
    .replace(/^(\d{4})年(\d+)月(\d+)日$/, "$1-$2-$3");
  return { date, clock: match?.slice(1) ?? [] };
}

/** The only order in which a date such as 13/04/2026 is real; "ambiguous" if there are more, "either" if they agree. */
export function dateOrderEvidence(cell: Cell): DateOrder | "ambiguous" | "either" | undefined {
  const [, first = "", separator, second, third = ""] =
    THREE_NUMBERS.exec(splitClock(String(cell).slice(0, 80)).date) ?? [];
  if (!separator || first.length > 2) return undefined;
  // With a short year, 13/04/26 could begin with its year too.
  if (third.length <= 2) return Number(second) > 12 ? "mdy" : "ambiguous";
  if (Number(first) > 12) return "dmy";
  if (Number(second) > 12) return "mdy";
  // Nobody who writes dots puts the month first.
  if (separator === ".") return "dmy";
  return Number(first) === Number(second) ? "either" : "ambiguous";
}

type DateParts = (string | undefined)[];

/** Year, month and day. */
function readDate(date: string, order: DateOrder | undefined): DateParts | undefined {
  const [, first = "", separator, second, third] = THREE_NUMBERS.exec(date) ?? [];
  if (separator) {
    if (first.length > 2 || order === "ymd") return [first, second, third];
    return order === "mdy" ? [third, first, second] : [third, second, first];
  }
  const words = date
    .toLowerCase()
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[,. ]+/, "")
    .replace(/(\d)(st|nd|rd|th)\b/, "$1")
    .split(/[\s,./-]+/);
  const month = MONTHS.findIndex((name) => words.some((word) => word.length >= 3 && name.startsWith(word)));
  const [one = "", other] = words.filter((word) => /^\d+$/.test(word));
  if (month < 0 || words.length !== 3 || !other) return undefined;
  return one.length === 4 || order === "ymd"
    ? [one, String(month + 1), other]
    : [other, String(month + 1), one];
}

function toOffset(written: string): string {
  const [, sign, hours = "", minutes = "00"] = /([+-])(\d\d??):?(\d\d)?$/.exec(written) ?? [];
  return sign ? `${sign}${hours.padStart(2, "0")}:${minutes}` : "Z";
}

function inZone(wallClock: string, zone: string, column: string): Parsed<Micros> {
  try {
    const zoned = Temporal.PlainDateTime.from(wallClock).toZonedDateTime(zone, { disambiguation: "reject" });
    return withinYears(zoned.epochNanoseconds / 1000n, column);
  } catch {
    return refuse(
      column,
      `${wallClock} is skipped or repeated when clocks change in ${zone}; give it an offset`,
    );
  }
}

function withinYears(value: Micros, column: string): Parsed<Micros> {
  return isRepresentable(value) ? { ok: true, value } : refuse(column, "is outside the years 1 to 9999");
}

const NANOSECOND_DIGITS = { s: 9, ms: 6, us: 3, ns: 0 };
/** From 2001 to 2286 the length of an epoch time tells its unit. */
const EPOCH_BY_LENGTH: Record<number, Epoch> = { 10: "s", 13: "ms", 16: "us", 19: "ns" };
const EXCEL_DAYS_TO_1970 = 25_569;

function readEpoch(cell: string, { epoch, zone }: TimeConventions, column: string): Parsed<Micros> {
  const [whole = "", fraction = ""] = cell.split(/[.,]/);
  // 2026030109 is as likely a date and an hour as a second in 2034.
  const unit =
    epoch ??
    (/^(19|20)\d\d(0\d|1[0-2])[0-3]\d[0-2]\d$/.test(cell) ? undefined : EPOCH_BY_LENGTH[whole.length]);
  if (!unit)
    return refuse(
      column,
      `is a number whose unit cannot be told: ${quote(cell)}; set epoch to s, ms, us, ns or excel`,
    );
  if (unit !== "excel") {
    const digits = NANOSECOND_DIGITS[unit];
    return withinYears(BigInt(whole + fraction.padEnd(digits, "0").slice(0, digits)) / 1000n, column);
  }
  // A serial date is a wall clock, and is seldom written finely enough to give less than a second.
  const date = new Date(Math.round((Number(`${whole}.${fraction}`) - EXCEL_DAYS_TO_1970) * 86_400) * 1000);
  return Number.isNaN(date.getTime())
    ? refuse(column, "is outside the years 1 to 9999")
    : inZone(date.toISOString().slice(0, -1), zone, column);
}

export function readTimeCell(given: Cell, conventions: TimeConventions, column: string): Parsed<Micros> {
  const cell = String(given).slice(0, 80).normalize("NFKC");
  if (cell === "") return refuse(column, "is empty");
  if (/^-?\d+([.,]\d+)?$/.test(cell) && (conventions.epoch || !COMPACT.test(cell)))
    return readEpoch(cell, conventions, column);

  const order = conventions.dateOrder ?? dateOrderEvidence(cell);
  if (order === "ambiguous")
    return refuse(column, `could have its day or its month first: ${quote(cell)}; set dateOrder`);
  const { date, clock } = splitClock(cell);
  const [year = "", month, day] = readDate(date, order === "either" ? undefined : order) ?? [];
  if (!day)
    return refuse(
      column,
      `is not a date and time such as 2026-03-01 12:00:00, nor epoch time: ${quote(given)}`,
    );

  const [hour = "0", minute, second, fraction, half, offset] = clock;
  const hour24 =
    half && Number(hour) <= 12 ? (Number(hour) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hour);
  const fullYear = year.length === 2 ? `${Number(year) < 69 ? 20 : 19}${year}` : year;
  const pad = (part: string | number = ""): string => String(part).padStart(2, "0");
  const wallClock = `${fullYear}-${pad(month)}-${pad(day)}T${pad(hour24)}:${pad(minute)}:${pad(second)}${fraction ? `.${fraction}` : ""}`;
  const value = parseInstant(wallClock + toOffset(offset ?? "Z"));
  if (value === undefined) return refuse(column, `is not a real date and time: ${quote(given)}`);
  return offset || conventions.zone === "UTC"
    ? { ok: true, value }
    : inZone(wallClock, conventions.zone, column);
}

/** Under some convention. For finding where a table's rows begin. */
export function looksLikeTime(cell: Cell): boolean {
  return dateOrderEvidence(cell) === "ambiguous" || readTimeCell(cell, { zone: "UTC" }, "").ok;
}

/** In whichever spelling. A workbook gives such a date as midnight. */
export function isDateAlone(cell: string): boolean {
  const { date, clock } = splitClock(cell.slice(0, 80));
  return (
    readDate(date, undefined) !== undefined && clock.slice(0, 4).every((part) => !Number(part)) && !clock[4]
  );
}
