import { count, sql } from "drizzle-orm";
import { operationalSignals as signals } from "@/db/schema";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { microsOf, timestamp } from "@/lib/core/sql";
import type { Severity } from "@/lib/formats/signal-spec/signal";
import { formatInstant } from "@/lib/formats/time";
import { matchingSignals, OperationalFilter } from "@/lib/signals/operational-filter";
import { chooseGrid, MINUTE } from "@/lib/streams/buckets";
import type { Timeline } from "./schemas";

const MOST_BUCKETS = 60;

/** How many of the matching signals there were over time, by severity. */
export async function getTimeline(context: ProjectContext, input: unknown): Promise<Timeline> {
  authorise(context, "read");
  const matching = matchingSignals(context.project.id, parseInput(OperationalFilter, input));
  const [extent] = await context.db
    .select({
      first: microsOf(sql`min(${signals.observedAt})`),
      last: microsOf(sql`max(${signals.observedAt})`),
    })
    .from(signals)
    .where(matching);
  if (!extent?.first) return { bucketMs: 0, items: [] };

  const { origin, width } = chooseGrid(
    { start: BigInt(extent.first), end: BigInt(extent.last) + 30n * MINUTE },
    MOST_BUCKETS,
  );
  const bucket = sql`date_bin(${`${width} microseconds`}::interval, ${signals.observedAt}, ${timestamp(origin)})`;
  const rows = await context.db
    .select({ time: microsOf(bucket), severity: signals.severity, count: count() })
    .from(signals)
    .where(matching)
    .groupBy(sql`1, 2`)
    .orderBy(sql`min(${signals.observedAt})`);

  const buckets = new Map<string, Record<Severity, number>>();
  for (const row of rows) {
    const counts = buckets.get(row.time) ?? { critical: 0, high: 0, medium: 0, low: 0, info: 0 };
    buckets.set(row.time, { ...counts, [row.severity]: row.count });
  }
  return {
    bucketMs: Number(width / 1000n),
    items: [...buckets].map(([time, counts]) => ({ time: formatInstant(BigInt(time)), counts })),
  };
}
