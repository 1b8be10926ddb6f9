// The Merkle tree of RFC 6962. It knows nothing of storage: it names the subtrees that it needs.
// Sizes use division, not bit operators, which would cut them to 32 bits.
import { equalBytes } from "@noble/curves/utils.js";
import { concatBytes } from "@noble/hashes/utils.js";
import { sha256Bytes } from "../hash";

export type Hash = Uint8Array;

/** A full, aligned subtree: 2^level entries, starting at index * 2^level. Its hash never changes. */
export interface Subtree {
  level: number;
  index: number;
}

export interface TreeNode extends Subtree {
  hash: Hash;
}

export interface TreeHead {
  size: number;
  root: Hash;
}

/** The entries from `start` up to, but not including, `end`. */
export type Span = [start: number, end: number];

export function leafHash(entry: Uint8Array): Hash {
  return sha256Bytes(concatBytes(Uint8Array.of(0), entry));
}

function parentHash(left: Hash, right: Hash): Hash {
  return sha256Bytes(concatBytes(Uint8Array.of(1), left, right));
}

/** The size of the left child: the largest power of two below `size`. */
function leftSize(size: number): number {
  let power = 1;
  while (power * 2 < size) power *= 2;
  return power;
}

/** The subtrees that make up a span, left to right. For a whole tree, its right edge. */
export function subtreesOf([start, end]: Span): Subtree[] {
  const subtrees: Subtree[] = [];
  for (let at = start; at < end;) {
    const size = leftSize(end - at + 1);
    subtrees.push({ level: Math.round(Math.log2(size)), index: at / size });
    at += size;
  }
  return subtrees;
}

/** The hash of a span, from the hashes of `subtreesOf` it. */
export function combine(hashes: readonly Hash[]): Hash {
  if (hashes.length === 0) return sha256Bytes(new Uint8Array());
  return hashes.reduceRight((right, left) => parentHash(left, right));
}

/** Grows a tree, holding only its right edge. */
export class TreeBuilder {
  constructor(private readonly edge: TreeNode[] = []) {}

  get head(): TreeHead {
    return { size: this.size, root: combine(this.edge.map(({ hash }) => hash)) };
  }

  get size(): number {
    return this.edge.reduce((size, { level }) => size + 2 ** level, 0);
  }

  /** Gives the subtrees that this entry completes, its own leaf first. */
  append(entry: Uint8Array): TreeNode[] {
    let node: TreeNode = { level: 0, index: this.size, hash: leafHash(entry) };
    const completed = [node];
    for (let left = this.edge.at(-1); left?.level === node.level; left = this.edge.at(-1)) {
      this.edge.pop();
      node = { level: node.level + 1, index: left.index / 2, hash: parentHash(left.hash, node.hash) };
      completed.push(node);
    }
    this.edge.push(node);
    return completed;
  }
}

/** The spans whose hashes prove an entry, deepest first. */
export function inclusionSpans(index: number, size: number): Span[] {
  const spans: Span[] = [];
  for (let [start, end] = [0, size]; end - start > 1;) {
    const middle = start + leftSize(end - start);
    spans.unshift(index < middle ? [middle, end] : [start, middle]);
    [start, end] = index < middle ? [start, middle] : [middle, end];
  }
  return spans;
}

/** The spans whose hashes prove that a tree grew from an earlier one, deepest first. Needs 0 < oldSize <= newSize. */
export function consistencySpans(oldSize: number, newSize: number): Span[] {
  const spans: Span[] = [];
  let [start, end] = [0, newSize];
  while (end !== oldSize) {
    const middle = start + leftSize(end - start);
    spans.unshift(oldSize <= middle ? [middle, end] : [start, middle]);
    [start, end] = oldSize <= middle ? [start, middle] : [middle, end];
  }
  // A span that starts at 0 is the old tree itself, whose root the verifier holds.
  return start === 0 ? spans : [[start, end], ...spans];
}

/** Pairs each hash of a proof with its span, which tells its side. Undefined if the proof has the wrong shape. */
function placed(proof: readonly Hash[], spans: Span[]): { hash: Hash; start: number }[] | undefined {
  if (proof.length !== spans.length || proof.some((hash) => hash.length !== 32)) return undefined;
  return spans.map(([start], position) => ({ hash: proof[position] as Hash, start }));
}

/** Take `head` only from a checkpoint whose signature holds: a proof does not authenticate the size. */
export function isIncluded(
  leaf: { index: number; hash: Hash },
  proof: readonly Hash[],
  head: TreeHead,
): boolean {
  if (!Number.isSafeInteger(leaf.index) || leaf.index < 0 || leaf.index >= head.size) return false;
  const root = placed(proof, inclusionSpans(leaf.index, head.size))?.reduce(
    (below, { hash, start }) => (start < leaf.index ? parentHash(hash, below) : parentHash(below, hash)),
    leaf.hash,
  );
  return root !== undefined && equalBytes(root, head.root);
}

/** Whether `newer` keeps every entry of `older`, in order. Every tree extends the empty one. */
export function isConsistent(older: TreeHead, newer: TreeHead, proof: readonly Hash[]): boolean {
  if (older.size > newer.size) return false;
  if (older.size === 0) {
    return (
      proof.length === 0 &&
      equalBytes(older.root, combine([])) &&
      (newer.size > 0 || equalBytes(newer.root, older.root))
    );
  }
  const spans = consistencySpans(older.size, newer.size);
  const siblings = placed(proof, spans);
  if (!siblings) return false;

  const seed = (spans[0]?.[1] === older.size ? siblings.shift()?.hash : undefined) ?? older.root;
  let [oldRoot, newRoot] = [seed, seed];
  for (const { hash, start } of siblings) {
    if (start >= older.size) newRoot = parentHash(newRoot, hash);
    else [oldRoot, newRoot] = [parentHash(hash, oldRoot), parentHash(hash, newRoot)];
  }
  return equalBytes(oldRoot, older.root) && equalBytes(newRoot, newer.root);
}
