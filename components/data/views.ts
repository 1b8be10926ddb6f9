// What each page keeps in its URL. The server and the browser parse it with the same definitions.
import {
  createLoader,
  createParser,
  parseAsString,
  parseAsStringLiteral,
  type inferParserType,
} from "nuqs/server";
import { parseInstant } from "@/lib/formats/time";
import { Classification } from "@/lib/formats/upss/observation";

const parseAsInstant = createParser({
  parse: (text) => (parseInstant(text) === undefined ? null : text),
  serialize: String,
});

export const listView = { cursor: parseAsString };
export const loadListView = createLoader(listView);

export const traceListView = { ...listView, error: parseAsStringLiteral(["true"]) };
export const loadTraceListView = createLoader(traceListView);

export const seriesView = { from: parseAsInstant, to: parseAsInstant, unit: parseAsString };
export const loadSeriesView = createLoader(seriesView);

export const loadSignalKind = createLoader({
  kind: parseAsStringLiteral(["observation", "operational"]).withDefault("observation"),
});

const streamPreset = {
  stream: parseAsString.withDefault(""),
  unit: parseAsString.withDefault("1"),
  classification: parseAsStringLiteral(Classification.options).withDefault("INTERNAL"),
};
export type StreamPreset = inferParserType<typeof streamPreset>;
export const loadStreamPreset = createLoader(streamPreset);
