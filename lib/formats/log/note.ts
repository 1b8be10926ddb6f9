// Signed notes with Ed25519, as C2SP signed-note v1.0.0 defines them.
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { base64, hex } from "@scure/base";
import { decodeStrictBase64 } from "../base64";
import { verifyEd25519 } from "../ed25519";
import { sha256Bytes } from "../hash";
import { refuse, type Parsed } from "../problems";

const ED25519 = Uint8Array.of(1);
const MOST_SIGNATURES = 100;

export interface NoteKey {
  name: string;
  publicKey: Uint8Array;
}

export interface Note {
  /** What is signed. It ends in a newline. */
  text: string;
  signatures: { name: string; keyId: string; signature: Uint8Array }[];
}

/** Only a hint for finding the key; it proves nothing. */
function keyIdOf({ name, publicKey }: NoteKey): string {
  return hex.encode(sha256Bytes(concatBytes(utf8ToBytes(`${name}\n`), ED25519, publicKey)).slice(0, 4));
}

/** The one-line form that other log tools take. */
export function formatVerifierKey(key: NoteKey): string {
  return `${key.name}+${keyIdOf(key)}+${base64.encode(concatBytes(ED25519, key.publicKey))}`;
}

export function formatNote(text: string, key: NoteKey, signature: Uint8Array): string {
  return `${text}\n— ${key.name} ${base64.encode(concatBytes(hex.decode(keyIdOf(key)), signature))}\n`;
}

export function parseNote(note: string): Parsed<Note> {
  if (/[\0-\x09\x0b-\x1f]/.test(note) || !note.isWellFormed()) {
    return refuse("", "It holds a control character, such as the CR of a Windows line ending.");
  }
  const split = note.lastIndexOf("\n\n");
  const lines = note.slice(split + 2).split("\n");
  if (split < 0 || lines.pop() !== "" || lines.length === 0)
    return refuse("", "It does not end in signature lines.");
  if (lines.length > MOST_SIGNATURES) return refuse("", `It has over ${MOST_SIGNATURES} signatures.`);

  const signatures: Note["signatures"] = [];
  for (const line of lines) {
    const [, name, encoded = ""] = /^— ([^\s+]+) (\S+)$/.exec(line) ?? [];
    const bytes = decodeStrictBase64(encoded);
    if (!name || !bytes || bytes.length < 5) return refuse("", "It has a malformed signature line.");
    signatures.push({ name, keyId: hex.encode(bytes.slice(0, 4)), signature: bytes.slice(4) });
  }
  return { ok: true, value: { text: note.slice(0, split + 1), signatures } };
}

/** Signatures by other keys are ignored. One bad signature by a known key spoils the note. */
export function checkNote(
  { text, signatures }: Note,
  keys: readonly NoteKey[],
): "valid" | "invalid" | "unknown key" {
  const results = keys.flatMap((key) =>
    signatures
      .filter(({ name, keyId }) => name === key.name && keyId === keyIdOf(key))
      .map(({ signature }) => verifyEd25519(text, signature, key.publicKey)),
  );
  if (results.length === 0) return "unknown key";
  return results.every(Boolean) ? "valid" : "invalid";
}
