import fc from "fast-check";
import { expect, test } from "vitest";
import { observation } from "../../../test/support/builders";
import { ColumnTime } from "../columnar/row-group";
import { findAmbiguities, mayRepeatKeys } from "../json-ambiguities";
import { parseInstant } from "../time";
import { checkRow, rowReader } from "./batch-rows";
import { readObservationEvent } from "./event";
import { Observation } from "./observation";
import { plainInstant, readPlainEvent } from "./plain";

const UUID = "3f0c7d52-9a41-1c1e-8b7a-2d6e5f4a3b21";
const REFERENCE = { type: "probe", id: "p" };

/** Values on both sides of every rule, each of which is tried in every field. */
const EDGES = [
  ...[undefined, null, true, 0, -1, 0.5, Infinity, "", ".", "..", "a", "a.b:c", "a\0", "\ud800", "7"],
  ...[128, 129, 512, 513, 1024, 1025].map((length) => "x".repeat(length)),
  ...[UUID, UUID.toUpperCase(), `${UUID}\n`, UUID.slice(1), "UPSS-0.4", "UPSS-0.3", "1.0", "1.0.2"],
  ...["RESTRICTED", "public", "OK", "MISSING", "ok", "text/plain", "application/json"],
  ...["2024-02-29T00:00:00Z", "2026-02-29T00:00:00Z", "2026-03-01T12:00:00+01:00", "2026-03-01 12:00:00Z"],
  ...[{}, { a: null }, [], [REFERENCE], [{ ...REFERENCE, more: 1 }], [{ type: "probe" }], [null]],
  JSON.parse('[{"type":"probe","id":"p","__proto__":1}]'),
];
const FIELDS = [...Observation.keyof().options, "other", "__proto__"];
const ATTRIBUTES = [
  ...Object.keys(observation()),
  "subject",
  "traceparent",
  "Other",
  "data_base64",
  "__proto__",
];

const changes = (names: string[], values: unknown[]) =>
  fc.array(fc.tuple(fc.constantFrom(...names), fc.constantFrom(...values)), { maxLength: 2 });
const everyChange = (names: string[], values: unknown[]) =>
  names.flatMap((name) => values.map((value) => [[name, value]]));
const changed = (object: object, entries) =>
  Object.fromEntries(
    [...new Map([...Object.entries(object), ...entries])].filter(([, value]) => value !== undefined),
  );

test("an event that the short cut takes is read as the schema reads it", () => {
  let taken = 0;
  const examples = [
    ...everyChange(FIELDS, EDGES).map((change) => [change, []]),
    ...everyChange(ATTRIBUTES, EDGES).map((change) => [[], change]),
  ];
  fc.assert(
    fc.property(changes(FIELDS, EDGES), changes(ATTRIBUTES, EDGES), (fields, attributes) => {
      const { data, ...envelope } = observation();
      const event = changed({ ...envelope, data: changed(data, fields) }, attributes);
      const plain = readPlainEvent(event);
      if (!plain) return;
      taken++;
      expect(plain).toEqual(readObservationEvent(event));
    }),
    { examples, numRuns: examples.length + 2000 },
  );
  expect(taken).toBeGreaterThan(400);
});

test("a row is read from its columns as the schema reads it", () => {
  const times = [-1n, 10n ** 18n].map((time) => new ColumnTime(time));
  const cells = [
    ...EDGES,
    ...times,
    NaN,
    7n,
    2n ** 60n,
    new Date(0),
    "null",
    '{"a":1}',
    JSON.stringify([REFERENCE]),
  ];
  const examples = everyChange(FIELDS, cells).flatMap((change) => [
    [change, undefined],
    [change, "s"],
  ]);
  fc.assert(
    fc.property(changes(FIELDS, cells), fc.constantFrom(undefined, "", "s"), (fields, subject) => {
      const row = Object.entries(changed(observation().data, fields));
      const group = { count: 1, columns: new Map(row.map(([name, cell]) => [name, [cell]])) };
      expect(rowReader(group, subject)(0)).toEqual(checkRow(group, 0, subject));
    }),
    { examples, numRuns: examples.length + 1000 },
  );
});

test("a time in UTC is read to the same microsecond, and an unreal one is not read", () => {
  const two = (most: number) => fc.nat(most).map((number) => String(number).padStart(2, "0"));
  const parts = [fc.integer({ min: 1000, max: 9999 }), two(13), two(32), two(24), two(60), two(60)];
  fc.assert(
    fc.property(
      fc.tuple(...parts),
      fc.stringMatching(/^(\.\d{0,10})?$/),
      ([y, m, d, h, min, s], fraction) => {
        const text = `${y}-${m}-${d}T${h}:${min}:${s}${fraction}Z`;
        expect(plainInstant(text)).toBe(parseInstant(text));
      },
    ),
    { numRuns: 5000 },
  );
});

test("the quick test for repeated keys misses none", () => {
  const key = fc.constantFrom('"a"', '"\\u0061"', '"b:"', '"\\":"', '"__proto__"');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(key, fc.constant("1")),
      fc.array(tie("value"), { maxLength: 2 }).map((items) => `[${items}]`),
      fc
        .array(fc.tuple(key, fc.constantFrom(":", " : ", "\n:"), tie("value")), { maxLength: 3 })
        .map((members) => `{${members.map((member) => member.join(""))}}`),
    ),
  }));
  fc.assert(
    fc.property(
      value,
      (text) => mayRepeatKeys(text, JSON.parse(text)) || findAmbiguities(text).duplicateKeys.length === 0,
    ),
    { numRuns: 2000 },
  );
  expect(mayRepeatKeys(JSON.stringify(observation()), observation())).toBe(false);
});
