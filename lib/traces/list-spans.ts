import { sql } from "drizzle-orm";
import { z } from "zod";
import { spans } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { BigintText, pageQuery, toPage, type Page } from "@/lib/core/paging";
import { identifier } from "@/lib/formats/text";
import { toSpanDetail, type SpanDetail } from "@/lib/formats/traces/span-views";
import { inTrace, parseSpanTexts, requireTrace, selectSpanTexts } from "./trace-rows";

export const SpanQuery = pageQuery(z.tuple([BigintText, identifier(200)]));

/** In order of their start. */
export async function listSpans(
  context: ProjectContext,
  traceId: string,
  input: unknown,
): Promise<Page<SpanDetail>> {
  authorise(context, "read");
  const { limit, cursor } = parseInput(SpanQuery, input);
  const trace = await requireTrace(context.db, { projectId: context.project.id, traceId });
  const order = sql`coalesce(${spans.startNs}, 0), ${spans.spanId}`;
  const rows = await selectSpanTexts(
    context.db,
    inTrace(trace, cursor && sql`(${order}) > (${cursor[0]}::bigint, ${cursor[1]})`),
  )
    .orderBy(order)
    .limit(limit + 1);
  return toPage(rows, limit, {
    item: (row) => toSpanDetail(parseSpanTexts(row)),
    position: (row) => [String(row.startNs ?? 0), row.spanId],
  });
}
