import fc from "fast-check";
import { expect, test } from "vitest";
import { sealed } from "@/test/support/builders";
import { newNode } from "@/test/support/node";
import { canonicalJson } from "../cer/canonical";
import { verifyRecord } from "./verify";

const node = newNode();
const verdictOf = (file: unknown, trusted = [node.keyDocument]) =>
  verifyRecord(JSON.stringify(file), { trusted }).verdict;
const saved = (value: unknown) => JSON.parse(JSON.stringify(value));

const anyJson = fc.jsonValue({ maxDepth: 3, stringUnit: "binary" }).map(saved);
const content = anyJson.filter((value) => value !== null);
const records = fc
  .record({ input: content, output: content, signals: fc.array(anyJson, { maxLength: 2 }) })
  .map(({ signals, ...fields }) =>
    saved(sealed({ ...fields, executionId: "e" }, { signals, createdAt: "2026" })),
  );

function pathsIn(value: unknown, path: string[] = []): string[][] {
  const members = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return members.flatMap(([key, member]) => [[...path, key], ...pathsIn(member, [...path, key])]);
}

/** Undefined removes the member. */
function edited(value: unknown, path: string[], replacement: unknown) {
  const copy = saved(value);
  const holder = path.slice(0, -1).reduce((outer, key) => outer[key], copy);
  Object.defineProperty(holder, path.at(-1), { value: replacement, enumerable: true, configurable: true });
  return saved(copy);
}

test("changing or removing any protected value gives failed, signed or not", () => {
  fc.assert(
    fc.property(records, fc.option(anyJson, { nil: undefined, freq: 4 }), (cer, replacement) => {
      const signed = node.attest(cer);
      expect([verdictOf(signed), verdictOf(cer)]).toEqual(["verified", "intact"]);
      for (const path of pathsIn(cer)) {
        const changed = edited(cer, path, replacement);
        if (canonicalJson(changed) === canonicalJson(cer)) continue;
        // Unsigned and under a type that we do not know, nothing says what the hash should be.
        const expected =
          path[0] === "bundleType" && typeof replacement === "string" ? "unsupported" : "failed";
        expect([path, verdictOf({ ...signed, cer: changed }), verdictOf(changed)]).toEqual([
          path,
          "failed",
          expected,
        ]);
      }
    }),
    { seed: 7, numRuns: 60 },
  );
});

test("no change to a receipt leaves it verified", () => {
  const signed = node.attest(saved(sealed()));
  fc.assert(
    fc.property(fc.option(anyJson, { nil: undefined }), (replacement) => {
      for (const path of [["signature"], ...pathsIn(signed.receipt, ["receipt"])]) {
        const changed = edited(signed, path, replacement);
        if (canonicalJson(changed) !== canonicalJson(signed)) expect(verdictOf(changed)).not.toBe("verified");
      }
    }),
    { seed: 8, numRuns: 40 },
  );
});

test("no edit to an unprotected member raises a verdict", () => {
  const RANK = { failed: 0, unsupported: 0, intact: 1, verified: 2 };
  const impostor = newNode();
  const genuine = node.attest(saved(sealed()));
  /** What someone would try: reseal flags, a narrower declaration, keys and signatures of their own or of another record. */
  const tricks = (cer) => {
    const { cer: _same, ...forged } = impostor.attest(cer);
    const posing = {
      ...forged,
      receipt: { ...forged.receipt, nodeId: node.signer.nodeId, attestorKeyId: node.signer.kid },
    };
    return [
      true,
      {
        redacted_reseal: true,
        provenance: { kind: "redacted_reseal" },
        attestation: { mode: "redacted_reseal" },
      },
      { protectedFields: ["bundleType"] },
      ...[forged, posing, genuine].flatMap((signatures) => [
        signatures,
        signatures.receipt,
        { attestation: signatures },
      ]),
      impostor.keyDocument,
      genuine.cer,
    ];
  };
  const NAMES = [
    "meta",
    "declaration",
    "redacted_reseal",
    "attestation",
    "proof",
    "receipt",
    "nodeKeys",
    "contextSummary",
    "cer",
    "bundle",
    "_signature",
    "other",
  ];

  fc.assert(
    fc.property(records, anyJson, (cer, noise) => {
      const tampered = edited(cer, ["snapshot", "model"], "edited");
      for (const [bundle, wrap] of [
        [cer, (one) => one],
        [tampered, (one) => one],
        [tampered, (one) => ({ ...node.attest(cer), cer: one })],
      ]) {
        const before = RANK[verdictOf(wrap(bundle))];
        for (const value of [noise, ...tricks(bundle)]) {
          const raised = NAMES.filter((name) => RANK[verdictOf(wrap({ ...bundle, [name]: value }))] > before);
          expect(raised).toEqual([]);
        }
      }
    }),
    { seed: 9, numRuns: 8 },
  );
});
