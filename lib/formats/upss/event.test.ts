import { expect, test } from "vitest";
import { observation } from "@/test/support/builders";
import { readObservationEvent } from "./event";

const asSent = (event: object) => JSON.parse(JSON.stringify(event));
const fields = (problems) => problems.map(({ field }) => field);

test("a correct event passes unchanged, extensions included", () => {
  const event = observation(
    { tags: { a: [1] }, entity_references: [{ type: "t", id: "i", role: "r" }] },
    { region: "eu" },
  );
  expect(readObservationEvent(event)).toEqual({ ok: true, value: event, warnings: [] });
});

test.each([
  [{ value: "1.5" }, "data.value", "must be a number, but is text"],
  [{ value: undefined }, "data.value", "is required"],
  [{ timestamp: "2026-03-01T12:00:00" }, "data.timestamp", "needs a zone"],
  [{ timestamp: "2026-02-30T12:00:00Z" }, "data.timestamp", "must be a real date"],
  [{ schema_version: "UPSS-0.3" }, "data.schema_version", 'must be UPSS-0.4, not "UPSS-0.3"'],
  [{ unit: "" }, "data.unit", "must not be empty"],
  [{ stream_id: "a.b:\0" }, "data.stream_id", "NUL"],
  [{ provenance_id: "42" }, "data.provenance_id", "must be a UUID"],
  [{ uncertainty: -1 }, "data.uncertainty", "at least 0"],
  [{ site: "a", tags: { site: "b" } }, "data.site", "tags has one by that name"],
])("%j is refused on %s", (data, field, reason) => {
  expect(readObservationEvent(asSent(observation(data))).problems).toEqual([
    { field, reason: expect.stringContaining(reason) },
  ]);
});

test.each([
  [{ classification: "restricted" }, "data.classification", { classification: "RESTRICTED" }],
  [{ timestamp: "2026-03-01T13:00:00+01:00" }, "data.timestamp", { timestamp: "2026-03-01T12:00:00Z" }],
  [{ site: "north" }, "data.site", { tags: { site: "north" } }],
  [{ stream_id: "plain" }, "data.stream_id", { stream_id: "plain" }],
  [{ value: null, quality: "OK" }, "data.quality", { value: null }],
])("%j is kept with a warning on %s", (data, field, kept) => {
  const sent = observation(data);
  const before = structuredClone(sent);
  const { value, warnings } = readObservationEvent(sent);
  expect(fields(warnings)).toEqual([field]);
  expect(value.data).toMatchObject(kept);
  expect(sent).toEqual(before);
});

test("the payload's subject wins, and the attribute is the fallback", () => {
  expect(readObservationEvent(observation({ subject: "a" }, { subject: "b" })).value.data.subject).toBe("a");
  expect(readObservationEvent(observation({ subject: null }, { subject: "b" })).value.data.subject).toBe("b");
});

test("data may come as base64, but not both ways", () => {
  const { data, ...attributes } = observation();
  const data_base64 = Buffer.from(JSON.stringify(data)).toString("base64");
  expect(readObservationEvent({ ...attributes, data_base64 }).value.data).toEqual(data);
  expect(fields(readObservationEvent({ ...attributes, data_base64, data }).problems)).toEqual([
    "data_base64",
  ]);
});

test.each(["2026-03-01 12:00:00Z", "2026-03-01 13:00:00+01", "2026-03-01T17:30:00+0530"])(
  "%s is respelled, with a warning",
  (time) => {
    const { value, warnings } = readObservationEvent(observation({ timestamp: time }, { time }));
    expect(value.data.timestamp).toBe("2026-03-01T12:00:00Z");
    expect(fields(warnings)).toEqual(["time", "data.timestamp"]);
  },
);
