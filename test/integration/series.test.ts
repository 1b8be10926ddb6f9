import fc from "fast-check";
import { expect, test } from "vitest";
import { formatInstant, parseInstant } from "@/lib/formats/time";
import { observation, STREAM } from "../support/builders";
import { toParquet } from "../support/parquet";
import { startApi } from "../support/server";

const { newProject } = await startApi();
const SERIES = `/api/v1/streams/${STREAM}/series`;

function totals(points) {
  const values = points.map(({ value }) => value).filter((value) => value !== null);
  const sum = values.reduce((a, b) => a + b, 0);
  const spreads = points.flatMap(({ uncertainty }) => uncertainty ?? []);
  return {
    suspect: points.filter(({ quality }) => quality === "SUSPECT").length,
    estimated: points.filter(({ quality }) => quality === "ESTIMATED").length,
    uncertainty: spreads.length ? Math.max(...spreads) : null,
    count: values.length,
    missing: points.length - values.length,
    min: values.length ? Math.min(...values) : null,
    max: values.length ? Math.max(...values) : null,
    mean: values.length ? expect.closeTo(sum / values.length, 9) : null,
  };
}

test("any range and bucket equals the raw points, after repeated and concurrent writes in any order", async () => {
  // Around the epoch, and on or a microsecond off the edges of minutes, hours and days.
  const instants = fc
    .tuple(fc.integer({ min: -3, max: 3 }), fc.nat(3), fc.nat(3), fc.constantFrom(-1, 0, 1, 30e6))
    .map(([days, hours, minutes, micros]) => BigInt(((days * 24 + hours) * 60 + minutes) * 60e6 + micros));
  const values = fc.option(
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 8),
    { freq: 8 },
  );
  const point = fc.record({
    time: instants,
    value: values,
    subject: fc.constantFrom("a", "b"),
    quality: fc.constantFrom(undefined, "SUSPECT", "ESTIMATED"),
    uncertainty: fc.option(fc.nat(999), { nil: undefined, freq: 2 }),
  });
  const points = fc.sample(point, { seed: 5, numRuns: 800 });
  const all = points.map(({ time, ...data }) => observation({ ...data, timestamp: formatInstant(time) }));
  const events = all.slice(0, 600);
  const blob = toParquet(all.slice(600).map(({ data }) => data));

  const api = await newProject();
  const overlapping = [0, 100, 200, 300, 400, 500].flatMap((start) => [
    events.slice(start, start + 200),
    events.slice(start, start + 150).reverse(),
  ]);
  const reports = await Promise.all(
    [blob, ...overlapping, blob].map((batch) => api.post("/api/v1/signals", batch)),
  );
  expect(reports.reduce((sum, { body }) => sum + body.accepted, 0)).toBe(800);

  const queries = fc.tuple(
    instants,
    instants,
    fc.constantFrom(1, 2, 7, 100, 10_000),
    fc.constantFrom("", "", "a"),
  );
  await fc.assert(
    fc.asyncProperty(queries, async ([one, other, most, subject]) => {
      const [from, to] = one < other ? [one, other] : [other, one];
      const { body } = await api.get(
        `${SERIES}?from=${formatInstant(from)}&to=${formatInstant(to)}&buckets=${most}&subject=${subject}`,
      );
      const inRange = points.filter(
        (point) => point.time >= from && point.time <= to && (!subject || point.subject === subject),
      );
      expect(body).toMatchObject(totals(inRange));
      expect(body.buckets.length).toBeLessThanOrEqual(most);
      expect(body.buckets.reduce((sum, { count, missing }) => sum + count + missing, 0)).toBe(inRange.length);
      for (const bucket of body.buckets) {
        const start = parseInstant(bucket.time);
        expect(bucket).toMatchObject(
          totals(inRange.filter(({ time }) => time >= start && time < start + BigInt(body.bucketMs * 1000))),
        );
      }
    }),
    { seed: 6, numRuns: 150 },
  );
});

test("units are never mixed", async () => {
  const api = await newProject();
  await api.post("/api/v1/signals", observation({ value: 20, unit: "Cel" }));
  const { body } = await api.post("/api/v1/signals", observation({ value: 68, unit: "[degF]" }));
  expect(body.warnings).toMatchObject([{ field: "data.unit" }]);
  expect((await api.get(SERIES)).body).toMatchObject({
    unit: "Cel",
    units: ["Cel", "[degF]"],
    count: 1,
    mean: 20,
  });
  expect((await api.get(`${SERIES}?unit=[degF]`)).body).toMatchObject({ count: 1, mean: 68 });
});

test.each([
  ["[degF]", 212, "Cel", { unit: "Cel", max: expect.closeTo(100, 9), uncertainty: expect.closeTo(5, 9) }],
  ["ms", 1500, "s", { unit: "s", mean: 1.5 }],
  ["%", 50, "1", { unit: "1", mean: 0.5 }],
  ["ms", 3, "m", { unit: "ms", mean: 3 }],
  ["B[V]", 3, "V", { unit: "B[V]", mean: 3 }],
])("%s is converted only where UCUM has a straight line for it", async (unit, value, convertTo, expected) => {
  const api = await newProject();
  await api.post("/api/v1/signals", observation({ unit, value, uncertainty: 9 }));
  expect((await api.get(`${SERIES}?convertTo=${convertTo}`)).body).toMatchObject(expected);
});

test("a stream can be found by a part of its name, with its trend and its subjects", async () => {
  const api = await newProject();
  const at = (minute, value, subject) =>
    observation({ timestamp: `2026-03-01T12:0${minute}:00Z`, value, subject });
  await api.post("/api/v1/signals", [
    at(0, 1, "b"),
    at(0, 3, "a"),
    at(1, null),
    at(2, 5, "a"),
    observation({ stream_id: "other" }),
  ]);
  expect(await api.all("/api/v1/streams?q=LEV")).toMatchObject([{ streamId: STREAM, trend: [2, null, 5] }]);
  expect((await api.get(`/api/v1/streams/${STREAM}/subjects`)).body.items).toEqual(["a", "b"]);
});

test("the largest numbers and the furthest times neither overflow nor round", async () => {
  const api = await newProject();
  const times = ["0001-01-01T00:00:00Z", "9999-12-31T23:59:59.999999Z"];
  await api.post(
    "/api/v1/signals",
    times.map((timestamp) => observation({ timestamp, value: Number.MAX_VALUE })),
  );
  expect((await api.get(SERIES)).body).toMatchObject({
    from: times[0],
    to: times[1],
    count: 2,
    max: Number.MAX_VALUE,
    mean: Number.MAX_VALUE,
  });
});

test("a stream's name may hold whatever a URL must escape", async () => {
  const api = await newProject();
  const streamId = "com.example:a/b c%2F?#'é";
  await api.post("/api/v1/signals", observation({ stream_id: streamId }));
  expect((await api.get(`/api/v1/streams/${encodeURIComponent(streamId)}/series`)).body).toMatchObject({
    streamId,
    count: 1,
  });
});

test("a range with no points is empty, and a backward one is refused", async () => {
  const api = await newProject();
  await api.post("/api/v1/signals", observation());
  expect((await api.get(`${SERIES}?from=2030-01-01T00:00:00Z`)).body).toMatchObject({
    count: 0,
    mean: null,
    buckets: [],
  });
  expect((await api.get(`${SERIES}?from=2030-01-01T00:00:00Z&to=2020-01-01T00:00:00Z`)).status).toBe(400);
});
