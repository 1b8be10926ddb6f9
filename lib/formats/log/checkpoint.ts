// A log's signed statement of its size and root: C2SP tlog-checkpoint v1.0.0.
import { base64 } from "@scure/base";
import { decodeStrictBase64 } from "../base64";
import { publicKeyBytes, type KeyDocument, type PublishedKey } from "../cer/key-document";
import { refuse, type Parsed } from "../problems";
import type { TreeHead } from "./merkle";
import { parseNote, type Note, type NoteKey } from "./note";

export interface Checkpoint extends TreeHead {
  /** Names the log, and is the name of its key too. */
  origin: string;
  note: Note;
}

/** Decimal, without leading zeros. */
export function parseCount(text: string): number | undefined {
  return /^(0|[1-9]\d{0,15})$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
}

export function checkpointText(origin: string, { size, root }: TreeHead): string {
  return `${origin}\n${size}\n${base64.encode(root)}\n`;
}

/** Checks the form only. Nothing in the result is to be believed until `checkNote` has passed. */
export function parseCheckpoint(text: string): Parsed<Checkpoint> {
  const note = parseNote(text);
  if (!note.ok) return note;
  const [origin = "", sizeLine = "", rootLine = "", ...extensions] = note.value.text.slice(0, -1).split("\n");
  const [size, root] = [parseCount(sizeLine), decodeStrictBase64(rootLine)];
  if (origin === "" || size === undefined || root?.length !== 32 || extensions.includes("")) {
    return refuse("", "It does not start with an origin, a size and a root hash.");
  }
  if (!note.value.signatures.some(({ name }) => name === origin))
    return refuse("", "It is not signed in its origin's name.");
  return { ok: true, value: { origin, size, root, note: note.value } };
}

/** A node's logs are named under its id, and are signed with the keys that sign its receipts. */
export function logOrigin(nodeId: string, projectId: number, epoch?: string): string {
  return `${nodeId}/log/${projectId}${epoch ? `/${epoch}` : ""}`;
}

/** In any epoch, which a log gets when it is restored from a backup. */
export function isLogOf(origin: string, nodeId: string, projectId: number): boolean {
  return `${origin}/`.startsWith(`${logOrigin(nodeId, projectId)}/`);
}

export function keysOfLog(
  origin: string,
  documents: readonly KeyDocument[],
  counts: (key: PublishedKey) => boolean,
): NoteKey[] {
  return documents
    .filter(({ nodeId }) => origin.startsWith(`${nodeId}/log/`))
    .flatMap(({ keys }) => keys.filter(counts).map(publicKeyBytes))
    .flatMap((publicKey) => (publicKey ? [{ name: origin, publicKey }] : []));
}
