// Seeded damage to well-formed input. FUZZ_RUNS multiplies the number of cases, and FUZZ_SEED gives others.
import { createHash } from "node:crypto";
import fc from "fast-check";

const FACTOR = Number(process.env.FUZZ_RUNS ?? 1);
export const FUZZ_TIMEOUT = 120_000 * FACTOR;

/** The name is part of the seed, so that each format meets other edits. */
export const fuzzing = (name: string, runs: number) => ({
  seed: Number(process.env.FUZZ_SEED ?? 9) + createHash("sha256").update(name).digest().readUInt16BE(),
  numRuns: runs * FACTOR,
  endOnFailure: true,
});

/** Three bytes to a character, and Postgres cannot compress it to fit an index. */
function wideText(length: number) {
  const bytes = createHash("shake256", { outputLength: 2 * length }).digest();
  return Array.from({ length }, (_, at) =>
    String.fromCharCode(0x4e00 + (bytes.readUInt16BE(2 * at) % 0x5000)),
  ).join("");
}

export const AWKWARD_TEXTS = {
  NUL: "a\0b",
  "lone surrogate": "a\ud800b",
  "1,000 wide characters": wideText(1000),
  "very long": createHash("shake256", { outputLength: 10_000 }).digest("hex"),
};

/** Node takes 16 KiB of headers. A URL has no way to write a surrogate but as the bytes that it would have. */
export const URL_TEXTS = [
  ["NUL", "a%00b"],
  ["lone surrogate", "a%ED%A0%80b"],
  ["1,000 wide characters", encodeURIComponent(AWKWARD_TEXTS["1,000 wide characters"])],
  ["very long", "9".repeat(12_000)],
];

export const AWKWARD_VALUES = [
  ...Object.values(AWKWARD_TEXTS),
  ...[null, true, false, "", " ", "0", "-1", "1e999", "NaN", "__proto__", "constructor", "=", "%"],
  ...[0, -1, 1.5, 2 ** 31, 2 ** 53, 2 ** 63, -(2 ** 63), 1e308, -1e308, 5e-324, "9223372036854775807"],
  ...["0000-01-01T00:00:00Z", "0001-01-01T00:00:00Z", "9999-12-31T23:59:59.999999Z", "2026-02-30T00:00:00Z"],
  ...[[], [null], [[]], [{}], {}, { toString: 1, valueOf: 1 }, [{ toString: 1 }], { length: 1e9 }],
  JSON.parse('{"__proto__":{"a":1}}'),
];

type Path = string[];

export function pathsIn(value: unknown, path: Path = []): Path[] {
  const members = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return members.flatMap(([key, member]) => [[...path, key], ...pathsIn(member, [...path, key])]);
}

export const valueAt = (value: unknown, path: Path) => path.reduce((outer, key) => outer?.[key], value);

/** A copy with one member replaced, or left out for undefined. What leads to it is made if it is missing. */
export function withValue(value: unknown, [key, ...rest]: Path, replacement: unknown) {
  if (key === undefined) return replacement;
  const member = withValue(value?.[key], rest, replacement);
  const isList = Array.isArray(value) || (value == null && key === "0");
  return isList ? Object.assign([...(value ?? [])], { [key]: member }) : { ...value, [key]: member };
}

const position = fc.noBias(fc.nat(1_000_000));
const oneOf = (values: unknown[]) => position.map((at) => values[at % values.length]);

/** Each edit replaces a member, removes it, or puts another member of the document in its place. */
export const jsonEdits = fc.array(
  fc.record({
    at: position,
    change: fc.oneof(
      { weight: 8, arbitrary: oneOf(AWKWARD_VALUES).map((value) => ({ value })) },
      { weight: 1, arbitrary: fc.jsonValue({ maxDepth: 2 }).map((value) => ({ value })) },
      { weight: 2, arbitrary: fc.constant({ value: undefined }) },
      { weight: 2, arbitrary: fc.record({ from: position }) },
    ),
  }),
  { minLength: 1, maxLength: 2 },
);

export function editJson(document: unknown, edits) {
  return edits.reduce(
    (edited, { at, change }) => {
      const paths = pathsIn(edited);
      const pick = (number: number) => paths[number % paths.length] ?? [];
      return withValue(
        edited,
        pick(at),
        "from" in change ? valueAt(edited, pick(change.from)) : change.value,
      );
    },
    JSON.parse(JSON.stringify(document)),
  );
}

/** The largest counts in several encodings, and what text formats are split by. */
const AWKWARD_BYTES = [
  ...["\0", "\x7f", "\xff", "\xff\xff\xff\x7f", "\xff\xff\xff\xff", "\xfe\xff\xff\xff\x07", "\xed\xa0\x80"],
  ...['"', ",", "\n", "\r", "\\", "{", "]", "<", "-", "e999", "99999999999"],
].map((text) => [...Buffer.from(text, "latin1")]);

export const byteEdits = fc.array(
  fc.record({
    at: position,
    kind: oneOf(["overwrite", "overwrite", "overwrite", "overwrite", "insert", "remove", "cut"]),
    bytes: fc.oneof(oneOf(AWKWARD_BYTES), fc.array(fc.nat(255), { minLength: 1, maxLength: 2 })),
  }),
  { minLength: 1, maxLength: 2 },
);

export function editBytes(original: Uint8Array | string, edits): Buffer {
  return edits.reduce((edited: Buffer, { at, kind, bytes }) => {
    const start = at % Math.max(1, edited.length);
    const end = { insert: start, cut: edited.length }[kind] ?? start + bytes.length;
    const added = ["overwrite", "insert"].includes(kind) ? bytes : [];
    return Buffer.concat([edited.subarray(0, start), Buffer.from(added), edited.subarray(end)]);
  }, Buffer.from(original));
}

/** Damages a JSON document, mostly as a tree and sometimes as bytes. */
export const jsonDamage = fc.oneof(
  { weight: 4, arbitrary: fc.record({ members: jsonEdits }) },
  { weight: 1, arbitrary: fc.record({ bytes: byteEdits }) },
);

export const damageJson = (document: unknown, { members, bytes }, write = JSON.stringify): Buffer =>
  members ? Buffer.from(write(editJson(document, members)) ?? "") : editBytes(write(document), bytes);
