import { authorise } from "@/lib/access/permissions";
import { recordAccess } from "@/lib/audit/record-audit";
import type { ProjectContext } from "@/lib/core/context";
import { invalidField } from "@/lib/core/errors";
import { parseInput } from "@/lib/core/input";
import type { Page } from "@/lib/core/paging";
import { BYTE_ORDER_MARK } from "@/lib/formats/table/csv-text";
import { isRevealing } from "@/lib/governance/personal-data";
import { getContextCollection } from "../get-signal";
import { listContextCollections } from "../list-context";
import { listObservations } from "../list-observations";
import { KindQuery, listSignals } from "../list-signals";
import { ExportFormat, type SignalKind } from "../schemas";
import { csvHeader, csvRows } from "./csv-columns";
import { writeParquet } from "./parquet";

export const ExportQuery = KindQuery.extend({
  format: ExportFormat.describe("Gives every match as one file, in place of a page."),
});

const MEDIA_TYPES = {
  jsonl: "application/jsonl",
  csv: "text/csv; charset=utf-8",
  parquet: "application/vnd.apache.parquet",
};

export interface ExportedFile {
  filename: string;
  mediaType: string;
  content: AsyncGenerator<Uint8Array>;
}

type Lister<Item> = (context: ProjectContext, input: unknown) => Promise<Page<Item>>;

/** The first page is read at once, so that a refusal comes before any of the file. */
async function allPages<Item>(
  list: Lister<Item>,
  context: ProjectContext,
  filter: object,
): Promise<AsyncGenerator<Item[]>> {
  const read = (cursor?: string): Promise<Page<Item>> => list(context, { ...filter, limit: 500, cursor });
  let page = await read();
  return (async function* () {
    for (; page.nextCursor; page = await read(page.nextCursor)) yield page.items;
    yield page.items;
  })();
}

/** As a collector exports them, which keeps each collection apart from the next. */
const listWholeCollections: Lister<object> = async (context, input) => {
  const { items, nextCursor } = await listContextCollections(context, input);
  const collections: object[] = [];
  for (const { id, size, receivedAt } of items)
    collections.push({
      signals: (await getContextCollection(context, id)).signals,
      count: size,
      exportedAt: receivedAt,
    });
  return { items: collections, nextCursor };
};

async function* writeText(
  pages: AsyncIterable<object[]>,
  kind: SignalKind,
  format: "csv" | "jsonl",
): AsyncGenerator<Uint8Array> {
  if (format === "csv") yield Buffer.from(BYTE_ORDER_MARK + csvHeader(kind));
  for await (const items of pages)
    yield Buffer.from(
      items.map((item) => (format === "csv" ? csvRows(kind, item) : `${JSON.stringify(item)}\n`)).join(""),
    );
}

/** Everything that the list of the same kind and filters holds, as a file that can be imported again. */
export async function exportSignals(
  context: ProjectContext,
  input: Record<string, unknown>,
): Promise<ExportedFile> {
  authorise(context, "read");
  const { kind, format } = parseInput(ExportQuery, input);
  if (format === "parquet" && kind !== "observation")
    throw invalidField("format", "can be parquet only for observations");
  const content =
    format === "parquet"
      ? writeParquet(await allPages(listObservations, context, input))
      : writeText(
          await allPages(kind === "context" ? listWholeCollections : listSignals, context, input),
          kind,
          format,
        );
  // Which filters were used, but not their values, which may name a subject.
  const filters =
    Object.keys(input)
      .filter((name) => name !== "kind" && name !== "format")
      .join(", ") || undefined;
  const details = { format, filters, revealed: isRevealing(context) || undefined };
  await recordAccess(context, { action: "export.signals", subject: kind, details });
  return { filename: `${context.project.slug}-${kind}.${format}`, mediaType: MEDIA_TYPES[format], content };
}
