import { sql } from "drizzle-orm";
import { unnestRows } from "@/db/client";
import { can } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { digestKey } from "@/lib/formats/hash";
import { visibleSeries } from "@/lib/streams/stream-rows";
import type { ReceivedObservation } from "../store-observations";

/**
 * The rows whose stream already has their time and subject from somewhere else than this file, each with
 * whether the value is the same too. A key that may not read learns nothing here.
 */
export async function findOverlap(
  context: ProjectContext,
  rows: ReceivedObservation[],
  source: string,
): Promise<Map<ReceivedObservation, { isSame: boolean }>> {
  if (rows.length === 0 || !can(context, "read")) return new Map();
  const projectId = context.project.id;
  const given = unnestRows([...rows.entries()], {
    number: ["int", ([number]) => number],
    event_key: ["uuid", ([, { event }]) => digestKey(event.source, event.id)],
    stream_id: ["text", ([, { event }]) => event.data.stream_id],
    unit: ["text", ([, { event }]) => event.data.unit],
    observed_at: ["timestamptz", ([, { event }]) => event.data.timestamp],
    subject: ["text", ([, { event }]) => event.data.subject ?? null],
    value: ["float8", ([, { event }]) => event.data.value],
  });
  // Laterals with a limit, so that each row costs one look into an index whatever the statistics say.
  const found = await context.db.execute<{ number: number; is_same: boolean }>(sql`
    select number, is_same from ${given.rows}
    join (${visibleSeries(context)}) as visible using (stream_id, unit)
    cross join lateral (
      select value is not distinct from given.value as is_same from observations
      where project_id = ${projectId} and series_id = visible.id and observed_at = given.observed_at
        and subject is not distinct from given.subject and strpos(coalesce(event_text, ''), ${source}) = 0
      order by 1 desc limit 1
    ) as other
    left join lateral (
      select true as is_stored from observations
      where project_id = ${projectId} and event_key = given.event_key and batch_row is null limit 1
    ) as own on true
    where is_stored is null order by number`);
  return new Map(
    found.map(({ number, is_same }) => [rows[number] as ReceivedObservation, { isSame: is_same }]),
  );
}
