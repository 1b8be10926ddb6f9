import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeMessage, readSpanBySchema } from "./otlp-protobuf";
import { packSpan, unpackSpan } from "./packed-span";
import { QuickSpanReader } from "./quick-span-reader";

const text = fc.oneof(fc.string({ minLength: 1 }), fc.constantFrom("é", "日本\n", "😀\0", "x".repeat(200)));
const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const id = (length) => bytes(length).filter((given) => given.some(Boolean));
const int64 = (min, max = 2n ** 63n - 1n) => fc.bigInt({ min, max }).map(String);
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const list = (item) => fc.array(item, { maxLength: 4 });
const pairs = (value) => list(fc.record({ key: text, value }));

const scalar = fc.oneof(
  fc.record({ stringValue: fc.oneof(text, fc.constant("")) }),
  fc.record({ boolValue: fc.boolean() }),
  fc.record({ intValue: fc.oneof(int64(-(2n ** 63n)), int64(0n, 2n ** 33n)) }),
  fc.record({ doubleValue: fc.oneof(fc.double(), fc.integer()) }),
);
const commonValue = fc.oneof(scalar, fc.record({ arrayValue: fc.record({ values: list(scalar) }) }));
const attributed = { attributes: pairs(commonValue), droppedAttributesCount: fc.nat() };

const commonSpan = fc.record(
  {
    traceId: id(16),
    spanId: id(8),
    parentSpanId: fc.oneof(bytes(8), fc.constant(new Uint8Array(8))),
    traceState: text,
    name: text,
    kind: fc.integer(),
    flags: fc.nat(),
    startTimeUnixNano: int64(0n),
    endTimeUnixNano: int64(0n),
    ...attributed,
    events: list(some({ timeUnixNano: int64(0n), name: text, ...attributed })),
    droppedEventsCount: fc.nat(),
    droppedLinksCount: fc.nat(),
    status: some({ code: fc.nat(2), message: text }),
  },
  { requiredKeys: ["traceId", "spanId"] },
);

const rarities = some({
  spanId: fc.oneof(id(8), id(8), bytes(7), fc.constant(new Uint8Array(8))),
  endTimeUnixNano: int64(0n, 2n ** 64n - 1n),
  links: list(some({ traceId: bytes(16), spanId: bytes(8), ...attributed })),
  attributes: pairs(some({ bytesValue: bytes(3), kvlistValue: fc.record({ values: pairs(scalar) }) })),
});
const anySpan = fc.tuple(commonSpan, rarities).map(([span, rare]) => ({ ...span, ...rare }));

function expectAgreement(span, encoded) {
  const judged = readSpanBySchema(encoded);
  expect({ ok: true, value: span }).toEqual(judged);
  expect(packSpan(span)).toBe(packSpan(judged.value));
}

test("common spans are all read quickly, and as the schema reads them", () => {
  fc.assert(
    fc.property(list(commonSpan), (spans) => {
      const parts = spans.map((span) => encodeMessage("Span", span));
      const request = Buffer.concat(parts);
      const reader = new QuickSpanReader(request);
      let at = 0;
      for (const part of parts) expectAgreement(reader.read(request.subarray(at, (at += part.length))), part);
    }),
  );
});

test("a rare or damaged span is read as the schema reads it, or is left to the schema", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 });
  fc.assert(
    fc.property(fc.oneof(commonSpan, anySpan), fc.option(commonSpan), edits, (span, merged, edits) => {
      const encoded = Buffer.concat([span, merged ?? {}].map((part) => encodeMessage("Span", part)));
      for (const [at, byte] of edits) encoded[at % encoded.length] = byte;
      const quick = new QuickSpanReader(encoded).read(encoded);
      if (quick) expectAgreement(quick, encoded);
    }),
    { numRuns: 500 },
  );
});

test("packing a span loses nothing", () => {
  fc.assert(
    fc.property(anySpan, (given) => {
      const { ok, value: span } = readSpanBySchema(encodeMessage("Span", given));
      fc.pre(ok);
      const { traceId, spanId, parentSpanId, startTimeUnixNano, endTimeUnixNano } = span;
      const frame = { traceId, spanId, parentSpanId, startTimeUnixNano, endTimeUnixNano };
      expect(unpackSpan(frame, packSpan(span))).toEqual(JSON.parse(JSON.stringify(span)));
    }),
  );
});
