import { and, desc, eq, sql } from "drizzle-orm";
import { z } from "zod";
import { operationalSignals as signals } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { microsOf, timestamp, withinRange } from "@/lib/core/sql";
import { OperationalSignal, Severity, SignalType } from "@/lib/formats/signal-spec/signal";
import { formatInstant, Instant } from "@/lib/formats/time";
import { reviveOperationalSignal } from "./stored-signals";

export const OperationalQuery = pageQuery(z.tuple([Instant, OperationalSignal.shape.id])).extend({
  type: SignalType.optional(),
  severity: Severity.optional(),
  from: Instant.optional(),
  to: Instant.optional(),
});

/** Newest first, by the time that the source saw them. */
export async function listOperationalSignals(
  context: ProjectContext,
  input: unknown,
): Promise<Page<OperationalSignal>> {
  authorise(context, "read");
  const { type, severity, limit, cursor, ...range } = parseInput(OperationalQuery, input);
  const rows = await context.db
    .select({
      id: signals.id,
      time: microsOf(signals.observedAt),
      text: signals.signalText,
      receivedAt: signals.receivedAt,
    })
    .from(signals)
    .where(
      and(
        eq(signals.projectId, context.project.id),
        type && eq(signals.type, type),
        severity && eq(signals.severity, severity),
        withinRange(signals.observedAt, range),
        cursor && sql`(${signals.observedAt}, ${signals.id}) < (${timestamp(cursor[0])}, ${cursor[1]})`,
      ),
    )
    .orderBy(desc(signals.observedAt), desc(signals.id))
    .limit(limit + 1);

  return toPage(rows, limit, {
    item: (row) => reviveOperationalSignal(row.text, row.receivedAt),
    position: (row) => [formatInstant(BigInt(row.time)), row.id],
  });
}
