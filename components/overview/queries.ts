import { createLoader, parseAsBoolean, parseAsStringLiteral, type inferParserType } from "nuqs/server";
import { apiQuery, type ApiQuery } from "@/components/data/api-query";
import { parseAsInstant } from "@/components/data/views";
import { toMicros } from "@/lib/formats/time";
import { DEFAULT_RANGE, RANGES, type Overview } from "@/lib/overview/schemas";

export const overviewView = {
  last: parseAsStringLiteral(RANGES).withDefault(DEFAULT_RANGE),
  from: parseAsInstant,
  to: parseAsInstant,
  exact: parseAsBoolean.withDefault(false),
  guide: parseAsBoolean.withDefault(false),
};
export type OverviewView = inferParserType<typeof overviewView>;
export const loadOverviewView = createLoader(overviewView);

/** Half a range counts as none, and one that was written backwards is turned round. */
export function overviewQuery(project: string, { last, from, to, exact }: OverviewView): ApiQuery<Overview> {
  const range =
    !from || !to ? { last } : toMicros(from) > toMicros(to) ? { from: to, to: from } : { from, to };
  return apiQuery("/api/v1/overview", { project, ...range, exact: String(exact) });
}
