// Personal data has no `search_text` (see observation-text.ts), so nothing here can find or show it.
import { sql, type SQL } from "drizzle-orm";
import { SUBJECT_KEY } from "@/db/schema";
import { foldForSearch } from "@/lib/formats/text";
import {
  reviveStoredObservation,
  storedObservationColumns,
  type StoredObservation,
} from "@/lib/signals/stored-signals";
import { visibleSeries } from "@/lib/streams/stream-rows";
import { excerpt, hasEveryWord, HITS_PER_KIND, wordsOf, type Finder } from "./finder";
import type { SearchHit } from "./schemas";

/** Pairs of a subject and a series that are stepped through; the actor may see only some. */
const MOST_SUBJECT_STEPS = 500;
const SUBJECT_KEY_LENGTH = 200;
const CANDIDATES = 40;

export const findStreams: Finder = async ({ context, q }) => {
  const rows = await context.db.execute<{ stream_id: string; classification: string }>(sql`
    select stream_id, classification from (${visibleSeries(context)}) as visible
    where stream_id = ${q} or ${hasEveryWord(sql`lower(stream_id)`, q.toLowerCase())}
    group by 1, 2 order by stream_id = ${q} desc, stream_id limit ${HITS_PER_KIND}`);
  const items = rows.map(({ stream_id: id, classification }): SearchHit => ({
    kind: "stream",
    id,
    title: id,
    detail: classification.toLowerCase(),
    isExact: id === q,
  }));
  return { items, isPartial: false };
};

function subjectHit(streamId: string, subject: string, q: string): SearchHit {
  return { kind: "subject", id: streamId, title: subject, detail: streamId, isExact: subject === q };
}

/** By the start of the subject, at any age. Each step goes down the index to the next distinct pair. */
export const findSubjects: Finder = async ({ context, q }) => {
  const prefix = sql`left(${foldForSearch(q)}, ${SUBJECT_KEY_LENGTH})`;
  const next = (after: SQL): SQL => sql`
    select ${SUBJECT_KEY} as key, series_id, subject from observations
    where project_id = ${context.project.id} and search_text is not null and ${after}
    order by 1, 2 limit 1`;
  const rows = await context.db.execute<{ stream_id: string; subject: string }>(sql`
    with recursive steps as (
      (${next(sql`${SUBJECT_KEY} >= ${prefix}`)})
      union all
      select following.* from steps,
        lateral (${next(sql`(${SUBJECT_KEY}, series_id) > (steps.key, steps.series_id)`)}) as following
      where starts_with(steps.key, ${prefix})
    )
    select stream_id, subject from (select * from steps limit ${MOST_SUBJECT_STEPS}) as found
    cross join lateral (select * from (${visibleSeries(context)}) as visible where id = series_id offset 0) as visible
    where starts_with(key, ${prefix}) and subject is not null limit ${HITS_PER_KIND}`);
  return { items: rows.map(({ stream_id, subject }) => subjectHit(stream_id, subject, q)), isPartial: false };
};

/** A match within the subject alone is given as that subject. */
export const findObservations: Finder = async ({ context, q, depth }) => {
  const folded = foldForSearch(q);
  const withText = sql`
    from observations where project_id = ${context.project.id} and search_text is not null
      and series_id in (select id from (${visibleSeries(context)}) as visible) is true
    order by observed_at desc`;
  const rows = await context.db.execute<StoredObservation>(sql`
    select ${storedObservationColumns(context.project.id)} from (
      select * from (select * ${withText} limit ${depth}) as latest
      where ${hasEveryWord(sql`search_text`, folded)} limit ${CANDIDATES}
    ) as point
    join (${visibleSeries(context)}) as visible on visible.id = point.series_id order by point.observed_at desc`);
  const beyond = await context.db.execute(sql`select ${withText} offset ${depth} limit 1`);

  const items = rows.map((row): SearchHit => {
    const {
      stream_id,
      subject = "",
      timestamp,
      context_text,
      entity_references = [],
    } = reviveStoredObservation(row).data;
    if (wordsOf(folded).every((word) => foldForSearch(subject).includes(word)))
      return subjectHit(stream_id, subject, q);
    const title = excerpt(
      [context_text, ...entity_references.map(({ id }) => id)].filter(Boolean).join(" · "),
      q,
    );
    return { kind: "observation", id: stream_id, title, detail: stream_id, time: timestamp, isExact: false };
  });
  return { items, isPartial: beyond.length > 0 };
};
