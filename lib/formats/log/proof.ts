import { base64 } from "@scure/base";
import { z } from "zod";
import { decodeStrictBase64 } from "../base64";
import { refuse, type Parsed } from "../problems";
import { parseCount } from "./checkpoint";

/** A salted commitment and not the content, so that content can be hidden or erased while proofs hold. */
export interface LogEntry {
  kind: string;
  hash: string;
  salt: string;
}

export function entryBytes({ kind, hash, salt }: LogEntry): Uint8Array {
  return new TextEncoder().encode(`${kind} ${hash} ${salt}\n`);
}

export function parseEntry(bytes: Uint8Array): LogEntry | undefined {
  const [, kind, hash, salt] =
    /^([a-z-]+) (sha256:[0-9a-f]{64}) ([0-9a-f]+)\n$/.exec(new TextDecoder().decode(bytes)) ?? [];
  return kind && hash && salt ? { kind, hash, salt } : undefined;
}

const Base64 = z.string().refine((text) => decodeStrictBase64(text) !== undefined, "must be base64");

export const InclusionProof = z
  .object({ entry: Base64, index: z.int().min(0), hashes: z.array(Base64).max(64), checkpoint: z.string() })
  .meta({ id: "InclusionProof" });
export type InclusionProof = z.infer<typeof InclusionProof>;

export const ConsistencyProof = z
  .object({ hashes: z.array(Base64).max(64) })
  .meta({ id: "ConsistencyProof" });
export type ConsistencyProof = z.infer<typeof ConsistencyProof>;

export const decodeHashes = (hashes: readonly string[]): Uint8Array[] =>
  hashes.map((hash) => base64.decode(hash));

export const TLOG_PROOF_HEADER = "c2sp.org/tlog-proof@v1";

/** The format has no place for the entry, whose salt a verifier cannot know, so it rides in `extra`. */
export function formatTlogProof({ entry, index, hashes, checkpoint }: InclusionProof): string {
  return [TLOG_PROOF_HEADER, `extra ${entry}`, `index ${index}`, ...hashes, "", checkpoint].join("\n");
}

/** `entry` is empty if the file has no `extra` line. */
export function parseTlogProof(text: string): Parsed<InclusionProof> {
  const split = text.indexOf("\n\n");
  const [header, ...lines] = text.slice(0, Math.max(split, 0)).split("\n");
  if (header !== TLOG_PROOF_HEADER)
    return refuse("", `A proof starts with ${TLOG_PROOF_HEADER}, and its lines end in LF alone.`);
  const entry = lines[0]?.startsWith("extra ") ? lines.shift()?.slice(6) : "";
  const index = parseCount(/^index (.*)$/.exec(lines.shift() ?? "")?.[1] ?? "");
  const proof = InclusionProof.safeParse({ entry, index, hashes: lines, checkpoint: text.slice(split + 2) });
  return proof.success
    ? { ok: true, value: proof.data }
    : refuse("", "The proof's index or one of its hashes is malformed.");
}
