import { and, desc, eq, sql } from "drizzle-orm";
import { z } from "zod";
import { contextCollections as collections, contextSignals } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { timestamp, withinRange } from "@/lib/core/sql";
import type { ContextSignal } from "@/lib/formats/context-signal";
import { Instant, RangeEnd, RangeStart } from "@/lib/formats/time";
import { reviveContextSignal, visibleCollections } from "./context-rows";
import type { ContextCollectionSummary } from "./schemas";

const collection = z.guid().optional().describe("For context signals: one collection's id.");
const filters = { collection, from: RangeStart.optional(), to: RangeEnd.optional() };

export const CollectionQuery = pageQuery(z.tuple([Instant, z.guid()])).extend(filters);
export const ContextQuery = pageQuery(z.tuple([Instant, z.guid(), z.int32()])).extend(filters);

/** Newest first. */
export async function listContextCollections(
  context: ProjectContext,
  input: unknown,
): Promise<Page<ContextCollectionSummary>> {
  authorise(context, "read");
  const { limit, cursor, collection, ...range } = parseInput(CollectionQuery, input);
  const { id, size, title, receivedAt } = collections;
  const rows = await context.db
    .select({ id, size, title, receivedAt })
    .from(collections)
    .where(
      and(
        visibleCollections(context),
        collection ? eq(id, collection) : undefined,
        withinRange(receivedAt, range),
        cursor && sql`(${receivedAt}, ${id}) < (${timestamp(cursor[0])}, ${cursor[1]}::uuid)`,
      ),
    )
    .orderBy(desc(receivedAt), desc(id))
    .limit(limit + 1);
  return toPage(rows, limit, {
    item: (row) => ({ ...row, receivedAt: row.receivedAt.toISOString() }),
    position: (row) => [row.receivedAt, row.id],
  });
}

/** The newest collection first, and each in its own order. */
export async function listContextSignals(
  context: ProjectContext,
  input: unknown,
): Promise<Page<ContextSignal>> {
  authorise(context, "read");
  const { limit, cursor, collection, ...range } = parseInput(ContextQuery, input);
  const { id, receivedAt, projectId } = collections;
  const { position, signalText } = contextSignals;
  const rows = await context.db
    .select({ id, receivedAt, position, signalText })
    .from(collections)
    .innerJoin(
      contextSignals,
      and(eq(contextSignals.projectId, projectId), eq(contextSignals.collectionId, id)),
    )
    .where(
      and(
        visibleCollections(context),
        collection ? eq(id, collection) : undefined,
        withinRange(receivedAt, range),
        cursor &&
          sql`(${receivedAt}, ${id}, -${position}) < (${timestamp(cursor[0])}, ${cursor[1]}::uuid, ${-cursor[2]})`,
      ),
    )
    .orderBy(desc(receivedAt), desc(id), position)
    .limit(limit + 1);
  return toPage(rows, limit, {
    item: (row) => reviveContextSignal(row.signalText, context),
    position: (row) => [row.receivedAt, row.id, row.position],
  });
}
