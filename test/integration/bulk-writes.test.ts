import fc from "fast-check";
import { expect, test } from "vitest";
import { CHUNK_ROWS } from "@/lib/signals/observation-rows";
import { inSeconds, ROLLUP_WIDTHS } from "@/lib/streams/buckets";
import { observation, STREAM } from "../support/builders";
import { toParquet } from "../support/parquet";
import { startApi } from "../support/server";

const { newProject, sql } = await startApi();
const SIGNALS = "/api/v1/signals";

/** Ties at the fifteenth digit, totals past 2^53 millionths, and the ends of the range. */
const AWKWARD = [1234567890123445, -1234567890123455, 100000000000000.5, 1 + 2 ** -15, 5e-324, 1.7e308, -0];
const value = fc.oneof(
  fc.constantFrom(null, 999_999_999.999999, ...AWKWARD),
  fc.constant(999_999_999.999999),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.float({ noNaN: true, min: -100, max: 100 }),
  fc.integer().map((thousandths) => thousandths / 1000),
);
const fields = fc.record(
  {
    value,
    stream_id: fc.constantFrom(STREAM, `${STREAM}-2`),
    timestamp: fc
      .oneof(fc.integer({ min: -2000, max: 2000 }), fc.integer({ min: -2e8, max: 2e8 }))
      .map((millis) => new Date(millis).toISOString().replace("Z", "001Z")),
    quality: fc.constantFrom("OK", "SUSPECT", "ESTIMATED"),
    uncertainty: fc.nat(),
    subject: fc.constantFrom("a", 'é\t"\\😀', "NULL"),
    pii: fc.boolean(),
  },
  { requiredKeys: ["value", "stream_id", "timestamp"] },
);

const pointsOf = (api) => sql`
  select stream_id, observed_at::text, value, uncertainty, quality, subject
  from observations join series on series.project_id = observations.project_id and id = series_id
  where series.project_id = ${api.context.project.id} order by 1, 2, 3, 4, 5, 6`;

test("every way of writing stores the same points, and rollups that equal Postgres's own totals", async () => {
  const events = fc.sample(fields, 1500).map((data) => observation(data));
  const [copied, inserted, batched] = [await newProject(), await newProject(), await newProject()];
  await copied.post(SIGNALS, events);
  await inserted.post(SIGNALS, events.slice(0, 10));
  expect((await inserted.post(SIGNALS, events)).body).toMatchObject({ accepted: 1490, duplicates: 10 });
  await batched.post(SIGNALS, toParquet(events.map(({ data }) => data)));

  const points = await pointsOf(inserted);
  expect(points).toHaveLength(1500);
  for (const api of [copied, inserted, batched]) {
    expect(await pointsOf(api)).toEqual(points);
    const projectId = api.context.project.id;
    expect(
      await sql`
        select series_id, width_seconds, starts_at::text, count, missing, min, max, trim_scale(sum) as sum,
               suspect, estimated, uncertainty
        from rollups where project_id = ${projectId} order by 1, 2, 3`,
    ).toEqual(
      await sql`
        select series_id, width_seconds,
               date_bin(make_interval(secs => width_seconds), observed_at, 'epoch')::text as starts_at,
               count(value), count(*) - count(value) as missing, min(value), max(value),
               trim_scale(coalesce(sum(value::numeric), 0)) as sum,
               count(*) filter (where quality = 'SUSPECT') as suspect,
               count(*) filter (where quality = 'ESTIMATED') as estimated, max(uncertainty) as uncertainty
        from observations cross join unnest(${ROLLUP_WIDTHS.map(inSeconds)}::int[]) as width_seconds
        where project_id = ${projectId} group by 1, 2, 3 order by 1, 2, 3`,
    );
  }
});

test("large batches that overlap and arrive at once store each event once, with its whole text", async () => {
  const api = await newProject();
  const long = observation({ context_text: "é".repeat(300_000) });
  const events = [long, ...Array.from({ length: 899 }, () => observation())];
  // With the series in place, no writer waits for another to create it.
  await api.post(SIGNALS, observation());
  const batches = [events.slice(0, 600), events.slice(300).toReversed(), [...events, ...events.slice(0, 5)]];
  const reports = await Promise.all(batches.map(async (batch) => (await api.post(SIGNALS, batch)).body));
  expect(reports.reduce((sum, { accepted }) => sum + accepted, 0)).toBe(900);
  expect(reports.map(({ accepted, duplicates }) => accepted + duplicates)).toEqual([600, 600, 905]);
  expect((await api.get(`/api/v1/streams/${STREAM}/series`)).body.count).toBe(901);
  const stored = await sql`select event_text from observations where project_id = ${api.context.project.id}`;
  expect(stored.map((row) => row.event_text)).toEqual(expect.arrayContaining([JSON.stringify(long)]));
});

test("a small last chunk in another unit does not overtake the first, whose unit the stream keeps", async () => {
  const api = await newProject();
  const rows = [...Array(CHUNK_ROWS).fill(observation().data), observation({ unit: "km" }).data];
  expect((await api.post(SIGNALS, toParquet(rows))).body).toMatchObject({
    accepted: CHUNK_ROWS + 1,
    warnings: [{ index: CHUNK_ROWS, field: "data.unit" }],
  });
  expect((await api.get(`/api/v1/streams/${STREAM}/series`)).body.units).toEqual(["m", "km"]);
});
