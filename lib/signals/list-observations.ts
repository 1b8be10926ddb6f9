import { sql } from "drizzle-orm";
import { z } from "zod";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { pageQuery, toPage, type Page } from "@/lib/core/paging";
import { timestamp, withinRange } from "@/lib/core/sql";
import { formatInstant, Instant, RangeEnd, RangeStart } from "@/lib/formats/time";
import type { ObservationEvent } from "@/lib/formats/upss/event";
import { Observation, StreamId } from "@/lib/formats/upss/observation";
import { hasVisibleSubject } from "@/lib/governance/personal-data";
import { visibleSeries } from "@/lib/streams/stream-rows";
import { reviveStoredObservation, storedObservationColumns, type StoredObservation } from "./stored-signals";

export const ObservationQuery = pageQuery(z.tuple([Instant, z.guid(), z.int32()])).extend({
  unit: Observation.shape.unit.optional(),
  stream: StreamId.optional(),
  subject: Observation.shape.subject,
  from: RangeStart.optional(),
  to: RangeEnd.optional(),
});

/** Newest first, from the streams that the actor may see. */
export async function listObservations(
  context: ProjectContext,
  input: unknown,
): Promise<Page<ObservationEvent>> {
  authorise(context, "read");
  const { stream, unit, subject, limit, cursor, ...range } = parseInput(ObservationQuery, input);
  const newestFirst = sql`order by observed_at desc, event_key desc, coalesce(batch_row, 0) desc limit ${limit + 1}`;
  const beforeCursor =
    cursor &&
    sql`and (observed_at, event_key, coalesce(batch_row, 0)) < (${timestamp(cursor[0])}, ${cursor[1]}::uuid, ${cursor[2]})`;

  // The newest of each series, merged: this needs no index beyond the one that charts use.
  const rows = await context.db.execute<StoredObservation>(sql`
    select ${storedObservationColumns(context.project.id)}
    from (${visibleSeries(context, stream)}) as visible
    cross join lateral (
      select * from observations
      where project_id = ${context.project.id} and series_id = visible.id
        and ${withinRange(sql`observed_at`, range)} ${beforeCursor}
        ${subject === undefined ? sql`` : sql`and subject = ${subject} and ${hasVisibleSubject(context)}`}
      ${newestFirst}
    ) as point
    ${unit === undefined ? sql`` : sql`where visible.unit = ${unit}`}
    ${newestFirst}`);

  return toPage(rows, limit, {
    item: (row) => reviveStoredObservation(row, context),
    position: (row) => [formatInstant(BigInt(row.time)), row.event_key, row.batch_row ?? 0],
  });
}
