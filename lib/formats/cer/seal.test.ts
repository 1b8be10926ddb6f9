import * as upstream from "@nexart/ai-execution";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { execution, sealed } from "@/test/support/builders";
import { hasSharedData, sharedText } from "@/test/support/shared-data";
import { canonicalJson, contentHash, hashCanonical } from "./canonical";
import { verifyCer } from "./plain-check";
import { sealCer } from "./seal";

const content = fc
  .oneof(fc.string({ unit: "binary" }), fc.jsonValue({ stringUnit: "binary" }))
  .filter((value) => value !== null);
const executions = fc.record({
  input: content,
  output: content,
  prompt: fc.string({ unit: "binary", minLength: 1 }),
});

test("the format's own SDK accepts our records, and we accept its", () => {
  fc.assert(
    fc.property(executions, (fields) => {
      const saved = (bundle) => JSON.parse(JSON.stringify(bundle));
      expect(upstream.verifyCer(saved(sealed(fields)))).toEqual({ ok: true, errors: [] });

      const parameters = { temperature: 0, maxTokens: 1, topP: null, seed: 7 };
      const theirs = upstream.sealCer(upstream.createSnapshot(execution({ ...fields, parameters })));
      expect(verifyCer(saved(theirs))).toEqual({ ok: true, code: "OK", errors: [] });
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("signals are hashed in their order, and an empty list changes nothing", () => {
  const hashWith = (signals) => sealed({ executionId: "e" }, { createdAt: "2026", signals }).certificateHash;
  expect(hashWith([])).toBe(hashWith(undefined));
  expect(new Set([hashWith([]), hashWith([1, 2]), hashWith([2, 1])]).size).toBe(3);
});

test("only RFC 8785 refuses an unpaired surrogate", () => {
  expect(canonicalJson({ a: "\ud800" })).toBe(String.raw`{"a":"\ud800"}`);
  expect(() => canonicalJson({ a: "\ud800" }, "jcs-v1")).toThrow("unpaired surrogate");
});

describe.runIf(hasSharedData)("published vectors", () => {
  test("canonical texts and their hashes", () => {
    for (const { json, canonical, canonicalHash, contentHash: expected } of JSON.parse(
      sharedText("cer/generated/canonical-cases.json"),
    )) {
      const value = JSON.parse(json);
      if (canonical === undefined) {
        expect(() => canonicalJson(value)).toThrow("too large");
        continue;
      }
      expect([canonicalJson(value), hashCanonical(value), contentHash(value)]).toEqual([
        canonical,
        canonicalHash,
        expected,
      ]);
    }
  });

  test("sealing the upstream snapshot gives the upstream hash", () => {
    const expected = JSON.parse(sharedText("cer/upstream/vector-001.expected.json"));
    const snapshot = JSON.parse(sharedText("cer/upstream/vector-001.snapshot.json"));
    expect(sealCer(snapshot, { createdAt: expected.cerCreatedAt }).certificateHash).toBe(
      expected.certificateHash,
    );
  });
});
