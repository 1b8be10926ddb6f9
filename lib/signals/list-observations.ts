import { sql } from "drizzle-orm";
import { z } from "zod";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { microsOf, timestamp, withinRange } from "@/lib/core/sql";
import { formatInstant, Instant } from "@/lib/formats/time";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { Observation, StreamId } from "@/lib/formats/upss/observation";
import { visibleSeries } from "@/lib/streams/stream-rows";
import { reviveObservation } from "./stored-signals";

export const ObservationQuery = pageQuery(z.tuple([Instant, z.guid()])).extend({
  stream: StreamId.optional(),
  subject: Observation.shape.subject,
  from: Instant.optional(),
  to: Instant.optional(),
});

/** Newest first, from the streams that the actor may see. */
export async function listObservations(
  context: ProjectContext,
  input: unknown,
): Promise<Page<ObservationEvent>> {
  authorise(context, "read");
  const { stream, subject, limit, cursor, ...range } = parseInput(ObservationQuery, input);

  // The newest of each series, merged: this needs no index beyond the one that charts use.
  const rows = await context.db.execute<{ time: string; event_key: string; event_text: string }>(sql`
    select ${microsOf(sql`newest.observed_at`)} as time, newest.event_key, newest.event_text
    from (${visibleSeries(context, stream)}) as visible
    cross join lateral (
      select observed_at, event_key, event_text from observations
      where project_id = ${context.project.id} and series_id = visible.id
        and ${withinRange(sql`observed_at`, range)}
        ${subject === undefined ? sql`` : sql`and subject = ${subject}`}
        ${cursor ? sql`and (observed_at, event_key) < (${timestamp(cursor[0])}, ${cursor[1]}::uuid)` : sql``}
      order by observed_at desc, event_key desc limit ${limit + 1}
    ) as newest
    order by newest.observed_at desc, newest.event_key desc limit ${limit + 1}`);

  return toPage(rows, limit, {
    item: (row) => reviveObservation(row.event_text),
    position: (row) => [formatInstant(BigInt(row.time)), row.event_key],
  });
}
