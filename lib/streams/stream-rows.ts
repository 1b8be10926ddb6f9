import { sql, type SQL } from "drizzle-orm";
import { arrayParam, type Transaction } from "@/db/client";
import { clearance } from "@/lib/access/permissions";
import type { ProjectAccess } from "@/lib/core/context";
import {
  isMoreSensitive,
  type Classification,
  type Observation,
  type Point,
} from "@/lib/formats/upss/observation";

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

export type SeriesName = Pick<Observation, "stream_id" | "unit">;

export interface Series extends SeriesName {
  id: number;
  /** The stream's, as it was found. */
  classification: Classification;
  /** The series was created just now, in a stream that had another. */
  addsUnit: boolean;
}

export type SeriesLookup = (name: SeriesName) => Series;

/** Two maps deep, because a joined key would be built and hashed anew for every point. */
class ByName<Value extends SeriesName> {
  private readonly streams = new Map<string, Map<string, Value>>();

  get({ stream_id, unit }: SeriesName): Value | undefined {
    return this.streams.get(stream_id)?.get(unit);
  }

  add(value: Value): void {
    const units = this.streams.get(value.stream_id) ?? new Map<string, Value>();
    this.streams.set(value.stream_id, units.set(value.unit, value));
  }
}

/** In the order in which they first appear. */
export function seriesNames(points: Point[]): SeriesName[] {
  const [seen, names] = [new ByName(), [] as SeriesName[]];
  for (const { data } of points) {
    if (seen.get(data)) continue;
    seen.add(data);
    names.push(data);
  }
  return names;
}

const column = (names: SeriesName[], field: keyof SeriesName): SQL =>
  arrayParam(
    names.map((name) => name[field]),
    "text",
  );

async function createSeries(tx: Transaction, projectId: number, names: SeriesName[]): Promise<Set<string>> {
  const streamIds = column(names, "stream_id");
  await tx.execute(sql`
    insert into streams (project_id, stream_id, classification)
    select ${projectId}::int, stream_id, 'PUBLIC' from unnest(${streamIds}) as stream_id order by stream_id
    on conflict do nothing`);
  const created = await tx.execute<{ id: string }>(sql`
    insert into series (project_id, stream_id, unit)
    select ${projectId}::int, * from unnest(${streamIds}, ${column(names, "unit")})
    on conflict do nothing returning id`);
  return new Set(created.map(({ id }) => id));
}

/** Creates the streams and series that are new. */
export async function resolveSeries(
  tx: Transaction,
  projectId: number,
  names: SeriesName[],
): Promise<SeriesLookup> {
  const found = new ByName<Series>();
  async function find(wanted: SeriesName[], created?: Set<string>): Promise<void> {
    // Not a join, which on tables that were never analysed is planned as every stream against every series.
    const rows = await tx.execute<
      SeriesName & { id: string; classification: Classification; is_first: boolean }
    >(sql`
      select id, stream_id, unit, id = min(id) over (partition by stream_id) as is_first,
             (select classification from streams where project_id = ${projectId} and stream_id = series.stream_id)
      from series where project_id = ${projectId} and stream_id = any(${column(wanted, "stream_id")})`);
    for (const { id, stream_id, unit, classification, is_first } of rows)
      found.add({
        id: Number(id),
        stream_id,
        unit,
        classification,
        addsUnit: !is_first && !!created?.has(id),
      });
  }

  await find(names);
  const missing = names.filter((name) => !found.get(name));
  if (missing.length > 0) await find(missing, await createSeries(tx, projectId, missing));
  return (name) => {
    const series = found.get(name);
    if (!series) throw new Error("A series was looked up without being resolved.");
    return series;
  };
}

/** A stream takes the highest classification among its observations, and never gives it up. */
export async function raiseClassifications(
  tx: Transaction,
  projectId: number,
  stored: Map<Series, Point[]>,
): Promise<void> {
  const highest = new Map<string, Classification>();
  for (const [{ stream_id, classification: found }, points] of stored) {
    let level = highest.get(stream_id) ?? found;
    for (const { data } of points) {
      if (data.classification !== level && isMoreSensitive(data.classification, level))
        highest.set(stream_id, (level = data.classification));
    }
  }
  if (highest.size === 0) return;
  await tx.execute(sql`
    update streams set classification = raised.level
    from unnest(${arrayParam([...highest.keys()], "text")}, ${arrayParam([...highest.values()], "classification")})
      as raised (stream_id, level)
    where streams.project_id = ${projectId} and streams.stream_id = raised.stream_id
      and streams.classification < raised.level`);
}
