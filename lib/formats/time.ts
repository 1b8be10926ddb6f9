import { z } from "zod";
import { quote } from "./problems";

/** Microseconds since the Unix epoch. A `Date` would lose the last three digits. */
export type Micros = bigint;

const EARLIEST: Micros = -62_135_596_800_000_000n;
const LATEST: Micros = 253_402_300_799_999_999n;

const RFC_3339 = /^(\d{4}-\d\d-\d\d)[Tt](\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?([Zz]|[+-]\d\d:\d\d)$/;

/** The years 1 to 9999, which both RFC 3339 and Postgres can write. */
export function isRepresentable(time: Micros): boolean {
  return time >= EARLIEST && time <= LATEST;
}

/** Undefined unless the text is a real date and time with a zone. */
export function parseInstant(text: string): Micros | undefined {
  const [, date, clock, fraction = "", zone = "Z"] = RFC_3339.exec(text) ?? [];
  if (!date) return undefined;
  const wallClock = new Date(`${date}T${clock}Z`);
  // `Date` turns 30 February into 2 March, and 24:00 into the next day.
  if (wallClock.getUTCDate() !== Number(date.slice(8))) return undefined;
  const millis = zone.length === 1 ? wallClock.getTime() : Date.parse(`${date}T${clock}${zone}`);
  if (Number.isNaN(millis)) return undefined;
  const time = BigInt(millis) * 1000n + BigInt(fraction.padEnd(6, "0").slice(0, 6));
  return isRepresentable(time) ? time : undefined;
}

export function floorTo(time: Micros, step: Micros): Micros {
  return time - (((time % step) + step) % step);
}

export function ceilTo(time: Micros, step: Micros): Micros {
  return floorTo(time + step - 1n, step);
}

/** In UTC, with six fraction digits or none. */
export function formatInstant(time: Micros): string {
  const second = floorTo(time, 1_000_000n);
  const fraction = time === second ? "" : `.${String(time - second).padStart(6, "0")}`;
  return new Date(Number(second / 1000n)).toISOString().replace(/^\+0?/, "").replace(".000", fraction);
}

function whyNotAnInstant(text: unknown): string {
  if (text === "") return "is required";
  const lacksZone = parseInstant(respellInstant(`${String(text)}Z`)) !== undefined;
  return lacksZone
    ? `needs a zone, such as a final Z for UTC: ${quote(text)}`
    : `must be a real date and time such as 2026-03-01T12:00:00Z, not ${quote(text)}`;
}

/** RFC 3339 text, kept as it was written. */
export const InstantText = z
  .string()
  .refine((text) => parseInstant(text) !== undefined, { error: ({ input }) => whyNotAnInstant(input) })
  .meta({ format: "date-time" });

/** For text that `InstantText` has accepted. */
export function toMicros(text: string): Micros {
  const time = parseInstant(text);
  if (time === undefined) throw new RangeError(`Not an RFC 3339 time: ${quote(text)}`);
  return time;
}

export const Instant = InstantText.transform(toMicros);

/** An end of a range in a query, where a date alone stands for that whole day in UTC. */
function rangeEnd(clock: string): z.ZodType<Micros, string> {
  return z
    .string()
    .transform((text) => {
      const onThatDay = `${text}T${clock}Z`;
      return parseInstant(onThatDay) === undefined ? text : onThatDay;
    })
    .pipe(Instant);
}

export const RangeStart = rangeEnd("00:00:00");
export const RangeEnd = rangeEnd("23:59:59.999999");

/** RFC 3339 for a time that Python, Postgres or Java wrote: with a space for the T, or an offset that lacks its colon. */
export function respellInstant(text: string): string {
  const respelled = text.replace(
    /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:\.\d{1,9})?) ?(?:Z|([+-]\d\d):?(\d\d)?)$/,
    (_all, date: string, clock: string, hours?: string, minutes = "00") =>
      `${date}T${clock}${hours ? `${hours}:${minutes}` : "Z"}`,
  );
  return respelled !== text && parseInstant(respelled) !== undefined ? respelled : text;
}
