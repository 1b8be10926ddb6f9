import { sql } from "drizzle-orm";
import { authorise } from "@/lib/access/permissions";
import type { ProjectContext } from "@/lib/core/context";
import { parseInput } from "@/lib/core/input";
import { findObservations, findStreams, findSubjects } from "./find-observations";
import { findContext, findRootCauses, findTickets } from "./find-operational";
import { findErasedRecords, findRecords } from "./find-records";
import { findTraces } from "./find-traces";
import { HITS_PER_KIND } from "./finder";
import { DEPTHS, SearchHit, SearchQuery, type SearchResults } from "./schemas";

/** Three at a time, so that typing leaves most of the pool to intake. */
const LANES = [
  [findRecords, findErasedRecords, findRootCauses],
  [findTraces, findTickets, findContext],
  [findStreams, findSubjects, findObservations],
];

/** Finds what the actor may see by hash, id, name or text. */
export async function searchProject(context: ProjectContext, input: unknown): Promise<SearchResults> {
  authorise(context, "read");
  const { q, depth } = parseInput(SearchQuery, input);
  const found: SearchResults[] = [];
  await Promise.all(
    LANES.map((finders) =>
      context.db.transaction(async (db) => {
        // With stale statistics the planner would sort a whole table, not walk its index and stop at the bound.
        await db.execute(sql`select set_config('enable_sort', 'off', true), set_config('jit', 'off', true)`);
        for (const find of finders)
          found.push(await find({ context: { ...context, db }, q, depth: DEPTHS[depth] }));
      }),
    ),
  );

  const all = found.flatMap(({ items }) => items);
  const byKind = SearchHit.shape.kind.options.map((kind) => {
    const hits = all.filter((hit) => hit.kind === kind).sort((a, b) => Number(b.isExact) - Number(a.isExact));
    const firstOfEach = (hit: SearchHit): boolean =>
      hit === hits.find(({ id, title }) => id === hit.id && title === hit.title);
    return hits.filter(firstOfEach).slice(0, HITS_PER_KIND);
  });
  byKind.sort(([a], [b]) => Number(b?.isExact ?? 0) - Number(a?.isExact ?? 0));
  return { items: byKind.flat(), isPartial: found.some(({ isPartial }) => isPartial) };
}
