import { sql } from "drizzle-orm";
import { spans } from "@/db/schema";
import { parseInput } from "@/lib/core/input";
import { SpanSearch, type SpanMatches } from "./schemas";
import { inTrace } from "./trace-rows";
import type { TraceView } from "./trace-view";

/** The spans that have the text in an attribute, an event or a message, in any case. */
export async function searchSpans({ db, row, redact }: TraceView, input: unknown): Promise<SpanMatches> {
  const { text } = parseInput(SpanSearch, input);
  // The answers would let an outsider guess hidden content, letter by letter.
  if (redact) return { spanIds: [] };
  const stored = JSON.stringify(text).slice(1, -1);
  // Only inside these members, so that "value" does not find the JSON around every attribute.
  const pattern =
    String.raw`"(key|stringValue|intValue|name|message)":"([^"\\]|\\.)*` +
    stored.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const found = await db
    .select({ spanId: spans.spanId })
    .from(spans)
    .where(
      inTrace(
        row,
        sql`strpos(lower(${spans.spanText}), lower(${stored})) > 0`,
        sql`${spans.spanText} ~* ${pattern}`,
      ),
    );
  return { spanIds: found.map(({ spanId }) => spanId) };
}
