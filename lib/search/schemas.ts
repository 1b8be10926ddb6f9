import { z } from "zod";
import { storableText } from "@/lib/formats/text";

export const MOST_QUERY_LENGTH = 512;

/** How many of the latest rows of each kind are read for text. */
export const DEPTHS = { recent: 2000, deep: 200_000 };

export const SearchQuery = z.object({
  q: storableText(MOST_QUERY_LENGTH)
    .trim()
    .min(1, "is required")
    .describe("A hash, an id, a stream, a subject, or words that must all occur."),
  depth: z
    .enum(["recent", "deep"])
    .default("recent")
    .describe(`Text is read in the latest ${DEPTHS.recent} or ${DEPTHS.deep} rows of each kind.`),
});

export const SearchHit = z
  .object({
    kind: z.enum(["record", "trace", "stream", "subject", "observation", "ticket", "root-cause", "context"]),
    id: z.string().describe("For a subject or an observation, that of its stream."),
    title: z.string(),
    detail: z.string(),
    time: z.string().optional(),
    isExact: z.boolean().describe("The query is its whole id or name."),
  })
  .meta({ id: "SearchHit" });
export type SearchHit = z.infer<typeof SearchHit>;

export const SearchResults = z.object({
  items: z.array(SearchHit).describe("A few of each kind, exact matches first."),
  isPartial: z.boolean().describe("Some kind has more rows than were read for text."),
});
export type SearchResults = z.infer<typeof SearchResults>;
