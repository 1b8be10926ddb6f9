import { and, desc, getTableColumns, sql } from "drizzle-orm";
import { z } from "zod";
import { operationalSignals as signals } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { microsOf, timestamp } from "@/lib/core/sql";
import { OperationalSignal } from "@/lib/formats/signal-spec/signal";
import { formatInstant, Instant } from "@/lib/formats/time";
import type { InboxEntry } from "@/lib/triage/schemas";
import { matchingSignals, OperationalFilter } from "./operational-filter";
import { reviveOperationalSignal } from "./stored-signals";

export const OperationalQuery = pageQuery(z.tuple([Instant, OperationalSignal.shape.id])).extend(
  OperationalFilter.shape,
);

export function toInboxEntry(row: Omit<typeof signals.$inferSelect, "searchText">): InboxEntry {
  return {
    signal: reviveOperationalSignal(row),
    timesSeen: row.timesSeen,
    lastSeenAt: row.lastSeenAt.toISOString(),
  };
}

/** Newest first, by the time that the source saw them. */
export async function listInbox(context: ProjectContext, input: unknown): Promise<Page<InboxEntry>> {
  authorise(context, "read");
  const { limit, cursor, ...filter } = parseInput(OperationalQuery, input);
  const { searchText: _searchText, ...columns } = getTableColumns(signals);
  const rows = await context.db
    .select({ ...columns, time: microsOf(signals.observedAt) })
    .from(signals)
    .where(
      and(
        matchingSignals(context.project.id, filter),
        cursor && sql`(${signals.observedAt}, ${signals.id}) < (${timestamp(cursor[0])}, ${cursor[1]})`,
      ),
    )
    .orderBy(desc(signals.observedAt), desc(signals.id))
    .limit(limit + 1);

  return toPage(rows, limit, {
    item: toInboxEntry,
    position: (row) => [formatInstant(BigInt(row.time)), row.id],
  });
}

/** The same list, in signal-spec's own format. */
export async function listOperationalSignals(
  context: ProjectContext,
  input: unknown,
): Promise<Page<OperationalSignal>> {
  const { items, nextCursor } = await listInbox(context, input);
  return { items: items.map(({ signal }) => signal), nextCursor };
}
