import { isObject } from "@/lib/formats/json";

// One locale on the server and in the browser, so that what is rendered twice comes out the same.
const whole = new Intl.NumberFormat("en-US");
const measured = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });

export function formatCount(count: number): string {
  return whole.format(count);
}

export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A sum of none means that no call reported any: a model cannot be called without tokens. */
export function formatTokens(count: number): string {
  return count > 0 ? formatCount(count) : "–";
}

/** Six significant digits, but never fewer than a whole number has. */
export function formatValue(value: number | null): string {
  if (value === null) return "–";
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(6)).toExponential();
  return size >= 1e6 ? whole.format(Math.round(value)) : measured.format(value || 0);
}

/** The UCUM codes that are not the symbols that people know. It writes "no unit" as 1. */
const UNIT_SYMBOLS = new Map([
  ["1", ""],
  ["Cel", "°C"],
  ["[degF]", "°F"],
]);

export function unitLabel(unit: string): string {
  return UNIT_SYMBOLS.get(unit) ?? unit;
}

const DURATION_UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
  ["s", 1000],
  ["ms", 1],
  ["µs", 0.001],
] as const;

export function formatDuration(ms: number | null): string {
  if (ms === null) return "unknown";
  if (ms <= 0) return "0 ms";
  const [unit, size] = DURATION_UNITS.find(([, size]) => ms >= size * 0.9995) ?? ["ns", 0.000001];
  return `${Number((ms / size).toPrecision(3))} ${unit}`;
}

/** "support_ticket" and "CONFIDENTIAL" as words. */
export function asWords(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).toLowerCase().replaceAll("_", " ");
}

/** Text as it is, anything else as indented JSON. */
export function asText(value: unknown): string {
  return typeof value === "string" ? value.toWellFormed() : (JSON.stringify(value, null, 2) ?? "");
}

/** HTML cannot carry half a surrogate pair, so the browser's render would differ from the server's. */
export function wellFormed(value: unknown): unknown {
  if (typeof value === "string") return value.toWellFormed();
  if (Array.isArray(value)) return value.map(wellFormed);
  if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key.toWellFormed(), wellFormed(member)]),
  );
}
