import { sql, type SQL } from "drizzle-orm";
import { arrayParam, type Transaction } from "@/db/client";
import { clearance } from "@/lib/access/permissions";
import type { ProjectAccess } from "@/lib/core/context";
import { isMoreSensitive, type Classification, type Observation } from "@/lib/formats/upss/observation";

/**
 * The series that the actor may see, as `(id, stream_id, unit, classification)`. Every read of
 * observations starts here, so that classification is enforced in one place.
 */
export function visibleSeries(context: ProjectAccess, streamId?: string): SQL {
  return sql`
    select series.id, series.stream_id, series.unit, streams.classification
    from series join streams using (project_id, stream_id)
    where project_id = ${context.project.id} and streams.classification <= ${clearance(context)}
    ${streamId === undefined ? sql`` : sql`and stream_id = ${streamId}`}`;
}

type SeriesName = Pick<Observation, "stream_id" | "unit">;

/** `addsUnit`: the series was created just now, in a stream that had another. */
export type SeriesLookup = (name: SeriesName) => { id: number; addsUnit: boolean };

const keyOf = ({ stream_id, unit }: SeriesName): string => `${stream_id}\0${unit}`;

/** Creates the streams and series that are new. */
export async function resolveSeries(
  tx: Transaction,
  projectId: number,
  names: SeriesName[],
): Promise<SeriesLookup> {
  const distinct = [...new Map(names.map((name) => [keyOf(name), name])).values()];
  const streamIds = arrayParam(
    distinct.map(({ stream_id }) => stream_id),
    "text",
  );
  const units = arrayParam(
    distinct.map(({ unit }) => unit),
    "text",
  );

  await tx.execute(sql`
    insert into streams (project_id, stream_id, classification)
    select ${projectId}::int, stream_id, 'PUBLIC' from unnest(${streamIds}) as stream_id order by stream_id
    on conflict do nothing`);
  const created = await tx.execute<{ id: string }>(sql`
    insert into series (project_id, stream_id, unit)
    select ${projectId}::int, * from unnest(${streamIds}, ${units})
    on conflict do nothing returning id`);
  const rows = await tx.execute<SeriesName & { id: string; is_first: boolean }>(sql`
    select id, stream_id, unit, id = min(id) over (partition by stream_id) as is_first
    from series where project_id = ${projectId} and stream_id = any(${streamIds})`);

  const createdIds = new Set(created.map(({ id }) => id));
  const found = new Map(
    rows.map((row) => [
      keyOf(row),
      { id: Number(row.id), addsUnit: createdIds.has(row.id) && !row.is_first },
    ]),
  );
  return (name) => {
    const series = found.get(keyOf(name));
    if (!series) throw new Error("A series was looked up without being resolved.");
    return series;
  };
}

/** A stream takes the highest classification among its observations, and never gives it up. */
export async function raiseClassifications(
  tx: Transaction,
  projectId: number,
  stored: Observation[],
): Promise<void> {
  const highest = new Map<string, Classification>();
  for (const { stream_id, classification } of stored) {
    if (isMoreSensitive(classification, highest.get(stream_id) ?? "PUBLIC"))
      highest.set(stream_id, classification);
  }
  if (highest.size === 0) return;
  await tx.execute(sql`
    update streams set classification = raised.level
    from unnest(${arrayParam([...highest.keys()], "text")}, ${arrayParam([...highest.values()], "classification")})
      as raised (stream_id, level)
    where streams.project_id = ${projectId} and streams.stream_id = raised.stream_id
      and streams.classification < raised.level`);
}
