import { sql } from "drizzle-orm";
import { arrayParam, unnestRows } from "@/db/client";
import { can } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { microsOf } from "@/lib/core/sql";
import { digestKey } from "@/lib/formats/hash";
import { formatInstant } from "@/lib/formats/time";
import type { Observation } from "@/lib/formats/upss/observation";
import { visibleSeries } from "@/lib/streams/stream-rows";
import type { ReceivedObservation } from "../store-observations";

type Place = Pick<Observation, "stream_id" | "timestamp"> & { subject?: string | null };

const placeOf = ({ stream_id, timestamp, subject }: Place): string =>
  `${stream_id}\0${timestamp}\0${subject ?? ""}`;

/** The values that other sources have put at the rows' times, by place. */
async function valuesFromElsewhere(
  context: ProjectContext,
  rows: ReceivedObservation[],
  source: string,
): Promise<Map<string, Set<number | null>>> {
  const given = unnestRows(rows, {
    stream_id: ["text", ({ event }) => event.data.stream_id],
    unit: ["text", ({ event }) => event.data.unit],
    observed_at: ["timestamptz", ({ event }) => event.data.timestamp],
  });
  // A lateral, so that each time costs one look into the index whatever the statistics say.
  const found = await context.db.execute<{
    stream_id: string;
    time: string;
    subject: string | null;
    value: number | null;
  }>(sql`
    select stream_id, ${microsOf(sql`observed_at`)} as time, subject, value
    from (select distinct * from ${given.rows}) as wanted
    join (${visibleSeries(context)}) as visible using (stream_id, unit)
    cross join lateral (
      select distinct subject, value from observations
      where project_id = ${context.project.id} and series_id = visible.id and observed_at = wanted.observed_at
        and strpos(coalesce(event_text, ''), ${source}) = 0
    ) as other`);
  const values = new Map<string, Set<number | null>>();
  for (const row of found) {
    const place = placeOf({ ...row, timestamp: formatInstant(BigInt(row.time)) });
    values.set(place, (values.get(place) ?? new Set()).add(row.value));
  }
  return values;
}

/**
 * The new rows whose stream already has their time and subject from somewhere else than this file, each
 * with whether the value is the same too. A key that may not read learns nothing here.
 */
export async function findOverlap(
  context: ProjectContext,
  rows: ReceivedObservation[],
  source: string,
): Promise<Map<ReceivedObservation, { isSame: boolean }>> {
  if (rows.length === 0 || !can(context, "read")) return new Map();
  const values = await valuesFromElsewhere(context, rows, source);
  const overlapping = new Map(
    rows
      .filter(({ event }) => values.has(placeOf(event.data)))
      .map((row) => [digestKey(source, row.event.id), row]),
  );
  if (overlapping.size === 0) return new Map();

  const stored = await context.db.execute<{ event_key: string }>(sql`
    select event_key from observations where project_id = ${context.project.id} and batch_row is null
      and event_key = any(${arrayParam([...overlapping.keys()], "uuid")})`);
  for (const { event_key } of stored) overlapping.delete(event_key);
  return new Map(
    [...overlapping.values()].map((row) => [
      row,
      { isSame: values.get(placeOf(row.event.data))?.has(row.event.data.value) ?? false },
    ]),
  );
}
