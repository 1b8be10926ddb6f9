import { createHash } from "node:crypto";
import { hex } from "@scure/base";
import { describe, expect, test } from "vitest";
import { hasSharedData, sharedText } from "@/test/support/shared-data";
import {
  combine,
  consistencySpans,
  inclusionSpans,
  isConsistent,
  isIncluded,
  leafHash,
  subtreesOf,
  TreeBuilder,
} from "./merkle";

function buildTree(entries: Uint8Array[]) {
  const builder = new TreeBuilder();
  const heads = [builder.head];
  const levels = [];
  for (const entry of entries) {
    for (const { level, index, hash } of builder.append(entry)) (levels[level] ??= [])[index] = hash;
    heads.push(builder.head);
  }
  const prove = (spans) =>
    spans.map((span) => combine(subtreesOf(span).map(({ level, index }) => levels[level][index])));
  return { heads, levels, prove };
}

/** Every way of spoiling a proof by one step. */
const spoilt = (proof: Uint8Array[]) => [
  [...proof, new Uint8Array(32)],
  ...proof.flatMap((hash, at) => [
    proof.with(
      at,
      Uint8Array.from(hash, (byte, n) => (n ? byte : byte ^ 1)),
    ),
    proof.toSpliced(at, 1),
  ]),
];

describe("every tree of up to 40 entries", () => {
  const entries = Array.from({ length: 40 }, (_, n) => Uint8Array.of(n));
  const { heads, prove } = buildTree(entries);

  test("has the root that the RFC's own recursive definition gives", () => {
    const sha256 = (...parts) => createHash("sha256").update(Buffer.concat(parts)).digest();
    const rootOf = (leaves) => {
      if (leaves.length < 2) return leaves.length ? sha256(Buffer.of(0), leaves[0]) : sha256();
      const split = 2 ** Math.ceil(Math.log2(leaves.length) - 1);
      return sha256(Buffer.of(1), rootOf(leaves.slice(0, split)), rootOf(leaves.slice(split)));
    };
    expect(heads.map(({ root }) => hex.encode(root))).toEqual(
      heads.map(({ size }) => rootOf(entries.slice(0, size)).toString("hex")),
    );
  });

  test("proves each entry, and refuses each spoilt proof and each other index", () => {
    for (const head of heads) {
      for (let index = 0; index < head.size; index++) {
        const [hash, proof] = [leafHash(entries[index]), prove(inclusionSpans(index, head.size))];
        expect(isIncluded({ index, hash }, proof, head)).toBe(true);
        expect(spoilt(proof).some((bad) => isIncluded({ index, hash }, bad, head))).toBe(false);
        expect([index - 1, index + 1].some((other) => isIncluded({ index: other, hash }, proof, head))).toBe(
          false,
        );
      }
    }
  });

  test("proves that it grew from each earlier one, and not from a fork", () => {
    const fork = buildTree(entries.with(0, Uint8Array.of(99))).heads;
    for (const newer of heads) {
      for (const older of heads.slice(1, newer.size + 1)) {
        const proof = prove(consistencySpans(older.size, newer.size));
        expect(isConsistent(older, newer, proof)).toBe(true);
        expect(spoilt(proof).some((bad) => isConsistent(older, newer, bad))).toBe(false);
        expect(
          isConsistent(fork[older.size], newer, proof) || isConsistent(older, fork[newer.size], proof),
        ).toBe(false);
      }
    }
    expect([isConsistent(heads[0], heads[5], []), isConsistent(heads[5], heads[4], [])]).toEqual([
      true,
      false,
    ]);
  });
});

test("sizes beyond 32 bits are not cut", () => {
  expect(subtreesOf([0, 2 ** 40 + 1])).toEqual([
    { level: 40, index: 0 },
    { level: 0, index: 2 ** 40 },
  ]);
  expect(inclusionSpans(2 ** 40, 2 ** 40 + 1)).toEqual([[0, 2 ** 40]]);
});

describe.runIf(hasSharedData)("published vectors", () => {
  const encode = (hashes) => hashes.map((hash) => hex.encode(hash));

  test("the classic eight leaves", () => {
    const { leaves, nodeHashesByLevel, rootsBySize, inclusion, consistency } = JSON.parse(
      sharedText("log/rfc6962.json"),
    );
    const { heads, levels, prove } = buildTree(leaves.map(hex.decode));
    expect(levels.map(encode)).toEqual(nodeHashesByLevel);
    expect(encode(heads.map(({ root }) => root))).toEqual(rootsBySize);
    for (const { index, size, leafHash, root, proof } of inclusion) {
      expect(encode(prove(inclusionSpans(index, size)))).toEqual(proof);
      expect(
        isIncluded({ index, hash: hex.decode(leafHash) }, proof.map(hex.decode), {
          size,
          root: hex.decode(root),
        }),
      ).toBe(true);
    }
    for (const { oldSize, newSize, oldRoot, newRoot, proof } of consistency) {
      expect(encode(prove(consistencySpans(oldSize, newSize)))).toEqual(proof);
      expect(
        isConsistent(
          { size: oldSize, root: hex.decode(oldRoot) },
          { size: newSize, root: hex.decode(newRoot) },
          proof.map(hex.decode),
        ),
      ).toBe(true);
    }
  });

  test("the tiled log's roots, hash tile and entry bundle", () => {
    const { entriesHex, checkpointsBySize, filesHex } = JSON.parse(sharedText("log/tiled-log.json"));
    const { heads, levels } = buildTree(entriesHex.map(hex.decode));
    expect(heads.map(({ root }) => Buffer.from(root).toString("base64"))).toEqual(
      checkpointsBySize.map((note) => note.split("\n")[2]),
    );
    expect(encode(levels[0]).join("")).toBe(filesHex["tile/0/000.p/15"]);
    expect(entriesHex.map((entry) => (entry.length / 2).toString(16).padStart(4, "0") + entry).join("")).toBe(
      filesHex["tile/entries/000.p/15"],
    );
  });
});
