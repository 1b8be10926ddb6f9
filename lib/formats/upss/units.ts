// UCUM codes. The library's tables are large, so pages ask the API instead of importing this.
import ucum from "@lhncbc/ucum-lhc";
import { quote, type Problem } from "../problems";

export interface UnitCheck {
  /** Undefined unless the code is valid. */
  name: string | undefined;
  suggestions: string[];
}

/** Everyday spellings for which the library suggests nothing, or something remote. */
const EVERYDAY = new Map(
  Object.entries({
    "%": ["percent", "pct", "percentage"],
    "1": ["none", "count", "ratio", "unitless", "dimensionless"],
    "[degF]": ["fahrenheit", "°f"],
    Cel: ["celsius", "degc", "°c"],
    s: ["sec", "secs", "seconds"],
    ms: ["msec", "millis", "milliseconds"],
    us: ["µs", "μs", "microseconds"],
    h: ["hr", "hours"],
    "[mi_i]/h": ["mph"],
  }).flatMap(([code, words]) => words.map((word) => [word, code] as const)),
);

const library = (): ReturnType<typeof ucum.UcumLhcUtils.getInstance> => ucum.UcumLhcUtils.getInstance();

/** The library prints to the console when it meets a space, and takes `constructor` for a unit. */
const isSafeToAsk = (code: string): boolean => /^[!-~°]+$/.test(code) && !(code in Object.prototype);

function suggestionsFor(code: string): string[] {
  if (!isSafeToAsk(code)) return [];
  const { ucumCode, suggestions = [] } = library().validateUnitString(code, true);
  if (ucumCode) return [ucumCode];
  return suggestions.flatMap(({ invalidUnit, units }) =>
    units.map(([unit]) => code.replace(invalidUnit, () => unit)),
  );
}

export function checkUnit(code: string): UnitCheck {
  const found = isSafeToAsk(code) ? library().validateUnitString(code, false) : undefined;
  if (found?.status === "valid") return { name: found.unit?.name ?? code, suggestions: [] };
  const lower = code.trim().toLowerCase();
  const everyday = EVERYDAY.get(lower.replace(/^deg(rees?)? +/, ""));
  if (everyday) return { name: undefined, suggestions: [everyday] };
  // The library's synonyms are matched case and all.
  const spellings = [code, lower, lower.charAt(0).toUpperCase() + lower.slice(1)];
  return { name: undefined, suggestions: [...new Set(spellings.flatMap(suggestionsFor))].slice(0, 3) };
}

/** Valid codes that are seldom meant as UCUM reads them: B is the bel. */
const MISTAKEN_BELS = /^[kMGT]?B$/;

export function unitWarnings(code: string, field: string): Problem[] {
  const { name, suggestions } = checkUnit(code);
  if (MISTAKEN_BELS.test(code))
    return [{ field, reason: `means ${name} in UCUM; for bytes, write ${code}y` }];
  if (name !== undefined) return [];
  const hint = suggestions.length > 0 ? `; did you mean ${suggestions.join(" or ")}?` : "";
  return [{ field, reason: `should be a UCUM code, which ${quote(code)} is not${hint}` }];
}

/** `to = from * factor + offset`. */
export interface Conversion {
  factor: number;
  offset: number;
}

/** Undefined unless the units convert along a straight line: only then does a mean stay a mean. */
export function findConversion(from: string, to: string): Conversion | undefined {
  if (from === to) return { factor: 1, offset: 0 };
  if ([from, to].some((code) => checkUnit(code).name === undefined)) return undefined;
  const at = (value: number): number => library().convertUnitTo(from, value, to).toVal ?? NaN;
  const tidy = (value: number): number => Number(value.toPrecision(12));
  const [offset, factor] = [tidy(at(0)), tidy((at(1e6) - at(0)) / 1e6)];
  const isStraight = Math.abs(at(7) - (7 * factor + offset)) <= 1e-9 * Math.abs(at(7));
  return isStraight && factor > 0 ? { factor, offset } : undefined;
}
