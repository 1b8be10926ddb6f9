// What a page keeps in its URL. The server and the browser parse it with the same definitions.
import { createLoader, createParser, parseAsString } from "nuqs/server";
import { parseInstant } from "@/lib/formats/time";

export const parseAsInstant = createParser({
  parse: (text) => (parseInstant(text) === undefined ? null : text),
  serialize: String,
});

export const listView = { cursor: parseAsString };
export const loadListView = createLoader(listView);

export const rangedListView = { ...listView, from: parseAsInstant, to: parseAsInstant };
export const loadRangedListView = createLoader(rangedListView);
