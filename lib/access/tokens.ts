import { randomBytes } from "node:crypto";
import { sha256Hex } from "@/lib/formats/hash";

/** 256 random bits. With that much entropy a plain hash is enough to store, and is quick to check. */
export function randomSecret(): string {
  return randomBytes(32).toString("hex");
}

type TokenKind = "att" | "inv" | "shr";

/** The token names its project, so that looking it up touches one shard. */
export function issueToken(kind: TokenKind, projectId: number): { token: string; tokenHash: string } {
  const token = `${kind}_${projectId}_${randomSecret()}`;
  return { token, tokenHash: sha256Hex(token) };
}

export function readToken(
  kind: TokenKind,
  token: string,
): { projectId: number; tokenHash: string } | undefined {
  const [, givenKind, projectId] = /^([a-z]+)_(\d{1,9})_[0-9a-f]{64}$/.exec(token) ?? [];
  return givenKind === kind ? { projectId: Number(projectId), tokenHash: sha256Hex(token) } : undefined;
}
