// What the viewer keeps in its URL.
import {
  createParser,
  parseAsBoolean,
  parseAsInteger,
  parseAsString,
  parseAsStringLiteral,
} from "nuqs/server";
import type { Interval } from "@/lib/formats/traces/timing";

const parseAsInterval = createParser<Interval>({
  parse(text) {
    const [from = NaN, to = NaN] = text.split("_").map(Number);
    return from >= 0 && to > from && Number.isFinite(to) ? [from, to] : null;
  },
  serialize: (interval) => interval.map((ms) => Number(ms.toFixed(6))).join("_"),
  eq: (a, b) => a[0] === b[0] && a[1] === b[1],
});

export const viewerView = {
  span: parseAsString,
  /** Given while the replay is shown: how many steps have been taken. */
  step: parseAsInteger,
};

export const waterfallView = {
  find: parseAsString.withDefault(""),
  onlyMatches: parseAsBoolean.withDefault(false),
  zoom: parseAsInterval,
  criticalPath: parseAsBoolean.withDefault(false),
  colour: parseAsStringLiteral(["service", "layer"] as const),
};
