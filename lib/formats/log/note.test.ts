import { describe, expect, test } from "vitest";
import { newNode } from "@/test/support/node";
import { hasSharedData, sharedText } from "@/test/support/shared-data";
import { checkpointText, parseCheckpoint } from "./checkpoint";
import { checkNote, formatNote, formatVerifierKey, parseNote } from "./note";
import { formatTlogProof, parseTlogProof } from "./proof";

function parseVerifierKey(text: string) {
  const [, name, encoded] = /^([^+]+)\+[0-9a-f]{8}\+(\S+)$/.exec(text);
  const key = { name, publicKey: Buffer.from(encoded, "base64").subarray(1) };
  expect(formatVerifierKey(key)).toBe(text);
  return key;
}

const { signer } = newNode();
const key = { name: "example.com/log", publicKey: signer.publicKey };
const sign = (text: string) => formatNote(text, key, signer.sign(text));
const ROOT = Buffer.alloc(32).toString("base64");
const CHECKPOINT = sign(checkpointText(key.name, { size: 7, root: new Uint8Array(32) }));

test("a note counts only under both its name and its key", () => {
  const { value: note } = parseNote(CHECKPOINT);
  expect(checkNote(note, [parseVerifierKey(formatVerifierKey(key))])).toBe("valid");
  expect(
    checkNote(note, [
      { ...key, name: "other" },
      { ...key, publicKey: newNode().signer.publicKey },
    ]),
  ).toBe("unknown key");
  expect(checkNote(parseNote(CHECKPOINT.replace("\n7\n", "\n8\n")).value, [key])).toBe("invalid");
});

test.each([
  ["Windows line endings", CHECKPOINT.replaceAll("\n", "\r\n")],
  ["no final newline", CHECKPOINT.trimEnd()],
  ["a hyphen for the dash", CHECKPOINT.replace("—", "-")],
  ["a stray character in its base64", CHECKPOINT.replace(/=\n$/, "!=\n")],
  ["a leading zero in its size", sign(`${key.name}\n07\n${ROOT}\n`)],
  ["a short root", sign(`${key.name}\n7\nAAAA\n`)],
  ["another origin than its signer", sign(`elsewhere\n7\n${ROOT}\n`)],
])("a checkpoint with %s is refused", (_fault, text) => {
  expect(parseCheckpoint(text).ok).toBe(false);
});

test("a .tlog-proof has the lines that its specification lists, and reads back", () => {
  const proof = { entry: "YQ==", index: 3, hashes: [ROOT], checkpoint: CHECKPOINT };
  const text = formatTlogProof(proof);
  expect(text).toBe(`c2sp.org/tlog-proof@v1\nextra YQ==\nindex 3\n${ROOT}\n\n${CHECKPOINT}`);
  expect(parseTlogProof(text)).toEqual({ ok: true, value: proof });
  expect(parseTlogProof(text.replace("index 3", "index 03")).ok).toBe(false);
});

describe.runIf(hasSharedData)("published vectors", () => {
  test("signed notes", () => {
    for (const { verifierKey, text, note } of JSON.parse(sharedText("log/signed-note.json")).notes) {
      const { value } = parseNote(note);
      expect([value.text, checkNote(value, [parseVerifierKey(verifierKey)])]).toEqual([text, "valid"]);
    }
  });

  test("checkpoints", () => {
    const { origin, verifierKey, checkpointsBySize } = JSON.parse(sharedText("log/tiled-log.json"));
    for (const [size, text] of checkpointsBySize.entries()) {
      const { value } = parseCheckpoint(text);
      expect([value.origin, value.size, checkNote(value.note, [parseVerifierKey(verifierKey)])]).toEqual([
        origin,
        size,
        "valid",
      ]);
      expect(
        formatNote(
          checkpointText(origin, value),
          parseVerifierKey(verifierKey),
          value.note.signatures[0].signature,
        ),
      ).toBe(text);
    }
  });
});
