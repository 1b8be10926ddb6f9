import { and, desc, eq, sql } from "drizzle-orm";
import { z } from "zod";
import { triageDocuments as documents } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { timestamp } from "@/lib/core/sql";
import { DocumentId, type DocumentKind, type Documents } from "@/lib/formats/signal-spec/documents";
import { Instant } from "@/lib/formats/time";

export const DocumentQuery = pageQuery(z.tuple([Instant, DocumentId]));

/** Newest first. */
export async function listDocuments<Kind extends DocumentKind>(
  context: ProjectContext,
  kind: Kind,
  input: unknown,
): Promise<Page<Documents[Kind]>> {
  authorise(context, "read");
  const { limit, cursor } = parseInput(DocumentQuery, input);
  const { id, createdAt, currentText } = documents;
  const rows = await context.db
    .select({ id, createdAt, currentText })
    .from(documents)
    .where(
      and(
        eq(documents.projectId, context.project.id),
        eq(documents.kind, kind),
        cursor && sql`(${createdAt}, ${id}) < (${timestamp(cursor[0])}, ${cursor[1]})`,
      ),
    )
    .orderBy(desc(createdAt), desc(id))
    .limit(limit + 1);
  return toPage(rows, limit, {
    item: (row) => JSON.parse(row.currentText) as Documents[Kind],
    position: (row) => [row.createdAt, row.id],
  });
}
