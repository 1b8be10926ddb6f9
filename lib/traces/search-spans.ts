import { and, eq, or, sql, type SQL, type SQLWrapper } from "drizzle-orm";
import { spanOrigins, spans } from "@/db/schema";
import { parseInput } from "@/lib/core/input";
import { plainAttributes } from "@/lib/formats/traces/attributes";
import type { SentSpan } from "@/lib/formats/traces/otlp-request";
import { SpanSearch, type SpanMatches } from "./schemas";
import { inTrace } from "./trace-rows";
import { readAllSpans, type TraceView } from "./trace-view";

/** Anyone with a link can search, and each search of a redacted trace reads all of it. */
const MOST_REDACTED_SPANS = 5000;

const CHARACTERS = String.raw`([^"\\]|\\.)*`;
const DIGITS = "[-.0-9]*(?=[-.0-9])";

/** What may stand before a match, so that "value" does not find the JSON around an attribute. */
const LEADS = [
  `"(key|stringValue|intValue|name|message)":"${CHARACTERS}`,
  `"doubleValue":${DIGITS}`,
  // A span's own attributes are pairs.
  String.raw`[[,]\["${CHARACTERS}(","${CHARACTERS}|",${DIGITS})?`,
];

function holds(column: SQLWrapper, text: string): SQL {
  const stored = JSON.stringify(text).slice(1, -1);
  const pattern = `(${LEADS.join("|")})${stored.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}`;
  return sql`(strpos(lower(${column}), lower(${stored})) > 0 and ${column} ~* ${pattern})`;
}

async function searchStored({ db, row }: TraceView, text: string): Promise<string[]> {
  const origins = db
    .select({ key: spanOrigins.originKey })
    .from(spanOrigins)
    .where(and(eq(spanOrigins.projectId, row.projectId), holds(spanOrigins.originText, text)));
  const found = await db
    .select({ spanId: spans.spanId })
    .from(spans)
    .where(inTrace(row, or(holds(spans.spanText, text), sql`${spans.originKey} in ${origins}`)));
  return found.map(({ spanId }) => spanId);
}

function textsOf({ span, origin }: SentSpan): string[] {
  const lists = [span, origin.resource, ...span.events].map(({ attributes }) => plainAttributes(attributes));
  return [...lists.flatMap(Object.entries).flat().map(String), ...span.events.map(({ name }) => name)];
}

/** A search of the stored text would let an outsider guess hidden content, letter by letter. */
async function searchRedacted(view: TraceView, text: string): Promise<string[]> {
  if (view.row.spanCount > MOST_REDACTED_SPANS) return [];
  const [wanted, spanIds] = [text.toLowerCase(), [] as string[]];
  for await (const batch of readAllSpans(view)) {
    const found = batch.filter((sent) => textsOf(sent).some((shown) => shown.toLowerCase().includes(wanted)));
    spanIds.push(...found.map(({ span }) => span.spanId));
  }
  return spanIds;
}

/** The spans that show the text in an attribute, an event, a message or their resource, in any case. */
export async function searchSpans(view: TraceView, input: unknown): Promise<SpanMatches> {
  const { text } = parseInput(SpanSearch, input);
  return { spanIds: await (view.redact ? searchRedacted : searchStored)(view, text) };
}
